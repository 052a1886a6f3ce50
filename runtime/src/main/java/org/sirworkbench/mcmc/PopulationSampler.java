package org.sirworkbench.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.stats.ChainDiagnostics;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.StagedProgress;
import org.sirworkbench.work.Workers;

/**
 * Many {@link Walker}s that move in step, so that the target is worked out for all of them at once. They go in rounds
 * of growing length. Within a round their moves are fixed, and so they are independent Markov chains. Between rounds a
 * mixture is fitted to where they have been. The draws are those of one round, the first that mixes well.
 */
public final class PopulationSampler {

    private static final int FIRST_ROUND = 8;
    private static final int LEAST_WARM_UP = 32;
    private static final int MOST_WARM_UP_PER_UNKNOWN = 128;
    private static final int MOST_STRIDE_PER_UNKNOWN = 8;

    /** Of each walker's positions in a round, so many are learned from. */
    private static final int LEARNED = 64;

    /** Warm-up ends with a round in which each walker has forgotten its start this many times. */
    private static final double FORGETTINGS = 6;

    /** The effective share of the draws that is aimed for, and the share and R-hat that will do. */
    private static final double AIM = 0.35;

    private static final double ENOUGH = 0.15;
    private static final double GOOD_RHAT = 1.01;

    /** The share of proposals that stay on the landmarks, so that no region is lost for want of walkers in it. */
    private static final double ON_LANDMARKS = 0.2;

    /** The least chance of each move. */
    private static final double EXPLORING = 0.02;

    /** A start is pulled in by halves, while its log-density is lower than a draw's would be by this much. */
    private static final int HALVINGS = 8;

    private static final double UNLIKELY = 10;

    private final Recipe<Density> densities;
    private final List<List<Warp>> choices;
    private final Coordinates first;
    private final List<StudentT> landmarks;
    private final int size;
    private final int chains;
    private final Workers workers;
    private final UniformRandomProvider random;
    private final List<Walker> walkers = new ArrayList<>();
    private Coordinates coordinates;
    private Mixture mixture;
    private StudentT whole;
    private double[] chances = new double[Walker.MOVES.length];

    /**
     * The logarithm of the target at each of some points, up to a constant; -infinity where a value is NaN. It may be
     * an estimate whose exponential is unbiased, for a walker keeps the one that it accepted. For one thread.
     */
    @FunctionalInterface
    public interface Density {
        double[] at(double[][] positions);
    }

    /**
     * @param choices for each value, the warps to choose from
     * @param landmarks shapes that between them cover the target, under the first choices; the highest first
     * @param leastWalkers enough to show the shape of the target early on
     */
    public PopulationSampler(
            Recipe<Density> densities,
            List<List<Warp>> choices,
            List<StudentT> landmarks,
            int chains,
            int leastWalkers,
            long seed,
            Workers workers) {
        this.densities = densities;
        this.choices = choices;
        this.landmarks = landmarks;
        this.chains = chains;
        this.workers = workers;
        first = new Coordinates(choices.stream().map(warps -> warps.get(0)).toList());
        coordinates = first;
        mixture = Mixture.even(landmarks);
        whole = landmarks.get(0);
        size = whole.centre.length;
        random = RandomStreams.of(seed, Integer.MAX_VALUE);
        Arrays.fill(chances, 1.0 / chances.length);
        Density density = densities.get();
        int count = chains * ((leastWalkers + chains - 1) / chains);
        for (int i = 0; i < count; i++) {
            // Each chain starts in places of its own, so that R-hat shows if walkers cannot pass between them.
            walkers.add(started(
                    density,
                    landmarks.get(i * landmarks.size() / count),
                    RandomStreams.of(seed, Integer.MAX_VALUE + 1L + i)));
        }
    }

    /**
     * For each coordinate, its draws in each chain. A chain is some of the walkers: the first half of each one's walk
     * in turn, and then the second halves, so that a split R-hat still compares early with late.
     */
    public List<List<double[]>> sample(int draws) {
        int each = 2 * ((draws - 1) / (2 * walkers.size() / chains) + 1);
        int mostStride = MOST_STRIDE_PER_UNKNOWN * size;
        try (StagedProgress stages = new StagedProgress(workers)) {
            for (int stride = Math.min(mostStride, (int) Math.ceil(AIM * warmUp(stages, each)));
                    ;
                    stride = Math.min(mostStride, (3 * stride + 1) / 2)) {
                double[][][] walks = round(each, stride, stages.next((double) each * stride, 0));
                List<List<double[]>> all = IntStream.range(0, size)
                        .mapToObj(k -> chained(walks, k, chains, draws))
                        .toList();
                if (stride == mostStride
                        || all.stream().map(ChainDiagnostics::of).allMatch(one -> isGood(one, chains * draws))) {
                    return all;
                }
                learn(walks);
            }
        }
    }

    /** With few draws R-hat is noisy, and no thinning would bring it down. */
    private boolean isGood(ChainDiagnostics one, int draws) {
        return Math.min(one.bulk(), one.tail()) >= ENOUGH * draws
                && one.rhat() <= GOOD_RHAT + chains / (ENOUGH * draws);
    }

    /**
     * Returns how many moves an effective draw takes.
     *
     * @param each the draws that each walker will then make
     */
    private double warmUp(StagedProgress stages, int each) {
        for (int moves = FIRST_ROUND; ; moves *= 2) {
            // If this round is the last, an effective draw takes at most moves/FORGETTINGS.
            int last = Math.max(moves, LEAST_WARM_UP);
            double later = 2 * (last - moves) + each * Math.ceil(AIM * last / FORGETTINGS);
            double[][][] walks =
                    round(Math.min(moves, LEARNED), Math.max(1, moves / LEARNED), stages.next(moves, later));
            learn(walks);
            if (moves >= LEAST_WARM_UP) {
                double effective = IntStream.range(0, size)
                        .mapToDouble(
                                k -> ChainDiagnostics.effectiveSize(chained(walks, k, walkers.size(), walks[0].length)))
                        .map(count -> count > 1 ? count : 1)
                        .min()
                        .orElseThrow();
                if (effective >= FORGETTINGS * walkers.size() || moves >= MOST_WARM_UP_PER_UNKNOWN * size) {
                    return moves * walkers.size() / effective;
                }
            }
        }
    }

    /** It starts at a draw from around a landmark, pulled in until it is about as likely as a draw should be. */
    private Walker started(Density density, StudentT landmark, RestorableUniformRandomProvider own) {
        double[] drawn = landmark.draw(own);
        double[][] toward = new double[HALVINGS][size];
        for (int k = 0; k < toward.length; k++) {
            for (int i = 0; i < size; i++) {
                toward[k][i] = landmark.centre[i]
                        + (k + 1 == toward.length ? 0 : Math.scalb(drawn[i] - landmark.centre[i], -k));
            }
            toward[k] = first.values(toward[k]);
        }
        double[] scores = density.at(toward);
        double top = scores[toward.length - 1] - first.logSlope(toward[toward.length - 1]);
        int k = 0;
        while (scores[k] - first.logSlope(toward[k]) < top - 2 * size - UNLIKELY) {
            k++;
        }
        return new Walker(own, toward[k], scores[k]);
    }

    /** By walker, its position after each so many moves. */
    private double[][][] round(int kept, int stride, Workers crew) {
        List<double[][]> walks = new ArrayList<>();
        Round round = new Round(densities, List.copyOf(walkers), coordinates, mixture, whole, chances, kept, stride);
        int count = walkers.size();
        try (Progress.Meter meter = crew.progress().over((double) count * kept)) {
            int together = (count - 1) / crew.runner().width() + 1;
            crew.quiet().spread(count, together, round, meter::add, some -> {
                for (Round.Walked walk : some) {
                    walkers.set(walks.size(), walk.walker());
                    walks.add(walk.positions());
                }
            });
        }
        return walks.toArray(double[][][]::new);
    }

    /** Fits the mixture, and gives each move a chance in proportion to how far it went. */
    private void learn(double[][][] walks) {
        List<double[]> points = new ArrayList<>();
        List<double[]> heldBack = new ArrayList<>();
        int count = Math.min(walks[0].length, LEARNED);
        for (int i = 0; i < walks.length; i++) {
            for (int k = 0; k < count; k++) {
                (i % 4 == 3 ? heldBack : points).add(walks[i][(int) ((long) k * walks[i].length / count)]);
            }
        }
        Coordinates before = coordinates;
        coordinates = before.straightened(points, choices);
        points.replaceAll(coordinates::warped);
        heldBack.replaceAll(coordinates::warped);
        MixtureFit fit = new MixtureFit(points, heldBack, coordinates.converted(whole, before), random);
        whole = fit.whole;
        mixture = fit.mixture.with(
                Mixture.even(landmarks.stream()
                        .map(landmark -> coordinates.converted(landmark, first))
                        .toList()),
                ON_LANDMARKS);
        double[] worth = IntStream.range(0, chances.length)
                .mapToDouble(move -> Double.MIN_NORMAL
                        + walkers.stream()
                                        .mapToDouble(walker -> walker.gone[move])
                                        .sum()
                                / (1
                                        + walkers.stream()
                                                .mapToDouble(walker -> walker.tried[move])
                                                .sum()))
                .toArray();
        double sum = Arrays.stream(worth).sum();
        chances = Arrays.stream(worth)
                .map(one -> EXPLORING + (1 - EXPLORING * worth.length) * one / sum)
                .toArray();
    }

    private static List<double[]> chained(double[][][] walks, int coordinate, int chains, int draws) {
        int half = walks[0].length / 2;
        int early = (draws + 1) / 2;
        return IntStream.range(0, chains)
                .mapToObj(chain -> IntStream.range(0, draws)
                        .mapToDouble(draw -> {
                            int place = draw < early ? draw : draw - early;
                            return walks[chain * walks.length / chains + place / half][
                                    place % half + (draw < early ? 0 : half)][coordinate];
                        })
                        .toArray())
                .toList();
    }
}
