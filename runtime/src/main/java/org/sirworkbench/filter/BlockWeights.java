package org.sirworkbench.filter;

import java.util.Arrays;
import java.util.Optional;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.Readings.SeriesRow;

/** The weights of one block of particles at one time, worked out on the thread that moved it. */
final class BlockWeights {
    final int size;

    /** As shares of the block's largest. */
    final double[] weights;

    /** After each of this time's rows: the largest log-weight, and the sums of the weights and of their squares. */
    final double[] tops;

    final double[] sums;
    final double[] squares;

    /** The block's largest weight, as a share of the largest of all. */
    double scale;

    Optional<SirException> refusal = Optional.empty();

    private final StateSpaceModel model;
    private final double[] logWeights;
    private final double[] arguments = new double[Family.MOST_ARGUMENTS];

    BlockWeights(StateSpaceModel model, int size) {
        this.model = model;
        this.size = size;
        weights = new double[size];
        logWeights = new double[size];
        tops = new double[model.mostAtOnce];
        sums = new double[tops.length];
        squares = new double[tops.length];
    }

    /** @param tilt every particle's log-weight to begin with; null for none */
    void begin(double[] tilt, int from) {
        if (tilt == null) {
            Arrays.fill(logWeights, 0);
        } else {
            System.arraycopy(tilt, from, logWeights, 0, size);
        }
    }

    void weigh(SeriesRow row, double[][] values, boolean floored) {
        int refused = row.family().weigh(row.value(), values, row.output(), size, floored, arguments, logWeights);
        if (refused >= 0 && !floored && refusal.isEmpty()) {
            Arrays.setAll(arguments, k -> k < row.family().arity() ? values[row.output() + k][refused] : 0);
            refusal = Optional.of(model.seriesOf(row).noDistribution(row.row(), arguments, 0));
        }
    }

    void total(int row) {
        double top = Double.NEGATIVE_INFINITY;
        for (double logWeight : logWeights) {
            top = logWeight > top ? logWeight : top;
        }
        double sum = 0;
        double squared = 0;
        for (int i = 0; i < size; i++) {
            double weight = logWeights[i] == Double.NEGATIVE_INFINITY ? 0 : Math.exp(logWeights[i] - top);
            weights[i] = weight;
            sum += weight;
            squared += weight * weight;
        }
        tops[row] = top;
        sums[row] = sum;
        squares[row] = squared;
    }
}
