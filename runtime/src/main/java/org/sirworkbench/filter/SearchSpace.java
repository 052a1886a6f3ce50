package org.sirworkbench.filter;

import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.stats.Distribution;

/**
 * The unknowns of a model, as a search sees them.
 *
 * @param ranges where each one's starts are drawn from
 * @param scales between each one's values and its positions, which have no ends
 */
public record SearchSpace(StateSpaceModel model, List<Distribution> ranges, List<? extends Warp> scales) {

    int size() {
        return ranges.size();
    }

    double[] values(double[] position) {
        return IntStream.range(0, size())
                .mapToDouble(k -> scales.get(k).value(position[k]))
                .toArray();
    }

    double position(int unknown, double value) {
        return Warp.within(scales.get(unknown).warped(value));
    }

    /** The log-density of the ranges, taken as priors, on the scale of positions. */
    double logPrior(double[] values) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += ranges.get(k).logDensity(values[k]) - scales.get(k).logSlope(values[k]);
        }
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }
}
