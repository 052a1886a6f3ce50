package org.sirworkbench.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.work.Cancellation;

/**
 * Fits a {@link Mixture} to points by EM (Peel and McLachlan 2000), with as many parts as help to predict points that
 * were held back. Hipparchus fits only normal mixtures, and gives up when a part collapses on repeated points.
 */
final class MixtureFit {
    private static final int MOST_PARTS = 32;
    private static final int TURNS = 12;
    private static final int TRIED_FOR_SPLIT = 20;

    /** For each part and coordinate. */
    private static final int LEAST_POINTS = 10;

    /** Twice the parts must raise the mean log-density by this, for they take twice the time. */
    private static final double WORTHWHILE = 0.03;

    /** The shape of all the points, as one part. */
    final StudentT whole;

    final Mixture mixture;

    private final List<double[]> points;
    private final int size;

    /** @param before the whole shape as it was last known, which counts as one more point */
    MixtureFit(List<double[]> points, List<double[]> heldBack, StudentT before, UniformRandomProvider random) {
        this.points = points;
        size = before.centre.length;
        Mixture best = fitted(Mixture.even(List.of(before)), before.scale);
        whole = best.parts.get(0);
        double bestScore = score(best, heldBack);
        for (int parts = 2; parts <= MOST_PARTS && parts * LEAST_POINTS * size < points.size(); parts *= 2) {
            // The prior of Fraley and Raftery (2007): each part fills its share of the volume.
            double share = Math.pow(parts, -2.0 / size);
            double[][] prior = Arrays.stream(whole.scale)
                    .map(row -> Arrays.stream(row).map(entry -> entry * share).toArray())
                    .toArray(double[][]::new);
            Mixture more = fitted(split(best, random), prior);
            double score = score(more, heldBack);
            if (!(score > bestScore + WORTHWHILE)) {
                break;
            }
            best = more;
            bestScore = score;
        }
        mixture = best;
    }

    /** Each part as two, on either side of its centre, toward one of its points that lies far out. */
    private Mixture split(Mixture mixture, UniformRandomProvider random) {
        List<StudentT> parts = new ArrayList<>();
        double[] shares = new double[mixture.parts.size()];
        double[] distances = new double[shares.length];
        double[][] far = new double[shares.length][];
        double[] furthest = new double[shares.length];
        for (int i = 0; i < TRIED_FOR_SPLIT * shares.length; i++) {
            double[] point = points.get(random.nextInt(points.size()));
            mixture.logDensity(point, shares, distances);
            int k = Mixture.pick(random, shares);
            if (distances[k] > furthest[k]) {
                furthest[k] = distances[k];
                far[k] = point;
            }
        }
        for (int k = 0; k < shares.length; k++) {
            StudentT part = mixture.parts.get(k);
            for (int side = -1; side <= 1; side += 2) {
                double[] centre = part.centre.clone();
                for (int i = 0; far[k] != null && i < size; i++) {
                    centre[i] += side * (far[k][i] - centre[i]) / Math.sqrt(furthest[k]);
                }
                parts.add(new StudentT(centre, part.scale));
            }
        }
        return Mixture.even(parts);
    }

    private Mixture fitted(Mixture start, double[][] prior) {
        Mixture mixture = start;
        for (int turn = 0; turn < (start.parts.size() == 1 ? TURNS / 3 : TURNS); turn++) {
            Cancellation.check();
            mixture = improved(mixture, prior);
        }
        return mixture;
    }

    private Mixture improved(Mixture mixture, double[][] prior) {
        int count = mixture.parts.size();
        double[] shares = new double[count];
        double[] distances = new double[count];
        Moments[] moments = mixture.parts.stream().map(Moments::new).toArray(Moments[]::new);
        for (double[] point : points) {
            mixture.logDensity(point, shares, distances);
            for (int k = 0; k < count; k++) {
                moments[k].add(point, shares[k], (StudentT.FREEDOM + size) / (StudentT.FREEDOM + distances[k]));
            }
        }
        return new Mixture(
                Arrays.stream(moments).map(part -> part.fitted(prior)).toList(),
                Arrays.stream(moments)
                        .mapToDouble(part -> (part.count + 1) / (points.size() + count))
                        .toArray());
    }

    private static double score(Mixture mixture, List<double[]> heldBack) {
        double[] shares = new double[mixture.parts.size()];
        double[] distances = new double[shares.length];
        return heldBack.stream()
                .mapToDouble(point -> mixture.logDensity(point, shares, distances))
                .average()
                .orElseThrow();
    }

    /** The sums of one part's points, about its old centre, where a point of weight 1 is added. */
    private static final class Moments {
        /** A point with a smaller share changes nothing that matters. */
        private static final double NEGLIGIBLE = 1e-3;

        private final double[] origin;
        private final double[] gap;
        private final double[] first;
        private final double[][] second;
        private double count;
        private double mass = 1;

        Moments(StudentT part) {
            origin = part.centre;
            gap = new double[origin.length];
            first = new double[origin.length];
            second = new double[origin.length][origin.length];
        }

        /** @param nearness lower for a point in the tails */
        void add(double[] point, double share, double nearness) {
            count += share;
            if (share > NEGLIGIBLE) {
                mass += share * nearness;
                for (int i = 0; i < gap.length; i++) {
                    gap[i] = point[i] - origin[i];
                    double weighted = share * nearness * gap[i];
                    first[i] += weighted;
                    double[] row = second[i];
                    for (int j = 0; j <= i; j++) {
                        row[j] += weighted * gap[j];
                    }
                }
            }
        }

        StudentT fitted(double[][] prior) {
            double[] centre = origin.clone();
            for (int i = 0; i < gap.length; i++) {
                centre[i] += first[i] / mass;
                for (int j = 0; j <= i; j++) {
                    second[i][j] = (second[i][j] - first[i] * first[j] / mass + prior[i][j]) / mass;
                }
            }
            return new StudentT(centre, second);
        }
    }
}
