package org.sirworkbench.mcmc;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** A mixture of t distributions, which can lie along a curved ridge or on several peaks. */
@SuppressWarnings("serial")
final class Mixture implements Serializable {
    final List<StudentT> parts;

    private final double[] weights;
    private final double[] logWeights;

    /** @param weights they sum to 1 */
    Mixture(List<StudentT> parts, double[] weights) {
        this.parts = parts;
        this.weights = weights;
        logWeights = Arrays.stream(weights).map(Math::log).toArray();
    }

    static Mixture even(List<StudentT> parts) {
        return new Mixture(
                parts, parts.stream().mapToDouble(part -> 1.0 / parts.size()).toArray());
    }

    /** With a share of the whole given to another mixture. */
    Mixture with(Mixture other, double share) {
        return new Mixture(
                Stream.concat(parts.stream(), other.parts.stream()).toList(),
                DoubleStream.concat(
                                Arrays.stream(weights).map(weight -> weight * (1 - share)),
                                Arrays.stream(other.weights).map(weight -> weight * share))
                        .toArray());
    }

    /**
     * The log-density, up to a constant.
     *
     * @param shares filled with each part's share of it
     * @param distances filled with the {@link StudentT#distance} from each part
     */
    double logDensity(double[] point, double[] shares, double[] distances) {
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < weights.length; k++) {
            distances[k] = parts.get(k).distance(point);
            shares[k] = logWeights[k] + parts.get(k).logDensity(distances[k]);
            highest = shares[k] > highest ? shares[k] : highest;
        }
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            shares[k] = Math.exp(shares[k] - highest);
            sum += shares[k];
        }
        for (int k = 0; k < weights.length; k++) {
            shares[k] /= sum;
        }
        return highest + Math.log(sum);
    }

    double[] draw(UniformRandomProvider random) {
        return parts.get(pick(random, weights)).draw(random);
    }

    /** An index, by chances that sum to 1. */
    static int pick(UniformRandomProvider random, double[] chances) {
        double left = random.nextDouble();
        int k = 0;
        while (k + 1 < chances.length && left >= chances[k]) {
            left -= chances[k++];
        }
        return k;
    }
}
