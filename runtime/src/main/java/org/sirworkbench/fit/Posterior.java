package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.RealMatrix;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.stats.ChainDiagnostics;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/** Draws from the posterior of a {@link Problem}. They depend on the seed, and not on the number of threads. */
public final class Posterior implements Inference {
    private static final int MOST_CHAINS = 64;
    private static final int FEWEST_DRAWS = 10;
    private static final int MAX_DRAWS = 2_000_000;
    private static final int LEAST_WARM_UP = 1000;
    private static final int DRAWS_FOR_BANDS = 400;

    /** Another optimum within this log-density may hold a share of the posterior, so chains start there too. */
    private static final double RIVAL = 5;

    /** Chains that differ by more than this have not mixed. */
    private static final double POOR_RHAT = 1.02;

    /** With fewer effective draws, R-hat and the 95% limits are unreliable (Vehtari et al. 2021). */
    private static final double POOR_ESS = 400;

    private final Problem problem;
    private final long seed;
    /** By chain, then unknown, then draw. */
    private final List<double[][]> chains = new ArrayList<>();

    private final List<Diagnostic> doubts = new ArrayList<>();
    private final List<ChainDiagnostics> convergence = new ArrayList<>();

    /** @param draws how many each chain keeps, after a warm-up */
    public Posterior(Problem problem, int chainCount, int draws, long seed, Workers workers) {
        this.problem = problem;
        this.seed = seed;
        Likelihood first = new Likelihood(problem, true);
        MultiStart search = new MultiStart(first, seed);
        doubts.addAll(problem.warnings);
        problem.impossibleValue(problem.model.predict(List.of(Draw.of(problem.values(search.best.position())))))
                .ifPresent(doubts::add);
        // Chains begin at each optimum that is nearly as good as the best, so that R-hat shows if there are several.
        List<Point> starts = Stream.concat(
                        Stream.of(search.best),
                        search.optima.stream().skip(1).filter(point -> point.score() > search.best.score() - RIVAL))
                .toList();
        List<RealMatrix> shapes = starts.stream()
                .map(start -> new FisherInformation(first, start).covariance())
                .toList();
        int warmUp = Math.max(LEAST_WARM_UP, Math.min(draws, 5 * LEAST_WARM_UP));
        long total = (long) chainCount * (warmUp + draws);
        AtomicLong done = new AtomicLong();
        try {
            new Workers(workers.threads(), Progress.NONE)
                    .<double[][]>run(
                            chainCount,
                            1,
                            () -> (chain, end) -> {
                                int start = chain * starts.size() / chainCount;
                                return new MarkovChain(
                                                new Likelihood(problem, true),
                                                starts.get(start),
                                                shapes.get(start),
                                                RandomStreams.of(seed, Integer.MAX_VALUE + 1L + chain),
                                                () -> workers.progress().update(done.getAndIncrement(), total))
                                        .run(warmUp, draws);
                            },
                            chains::add);
        } finally {
            workers.progress().update(total, total);
        }
        names().forEach(name -> convergence.add(ChainDiagnostics.of(draws(name))));
    }

    /** The likelihood, spread over the bounds of a fit. */
    static Posterior ofFit(Problem problem, long seed, Workers workers) {
        return new Posterior(problem, 4, 2000, seed, workers);
    }

    /** Throws if these settings cannot be sampled. */
    public static void check(Problem problem, int chains, int draws) {
        if (chains < 1 || chains > MOST_CHAINS || draws < FEWEST_DRAWS || (long) chains * draws > MAX_DRAWS) {
            throw new SirException(
                    Code.FIT,
                    "a posterior takes 1 to " + MOST_CHAINS + " chains of at least " + FEWEST_DRAWS
                            + " draws; the limit is " + MAX_DRAWS + " draws in all",
                    "write, for example, chains: 4, draws: 2000");
        }
        problem.requireUnknowns();
        problem.requireLikelihood("a posterior");
    }

    @Override
    public Problem problem() {
        return problem;
    }

    public List<String> names() {
        return problem.names;
    }

    /** The draws of each chain. */
    public List<double[]> draws(String name) {
        int i = index(name);
        return chains.stream().map(chain -> chain[i].clone()).toList();
    }

    public RunningSummary spread(String name) {
        return RunningSummary.of(pooled(name));
    }

    public double rhat(String name) {
        return convergence.get(index(name)).rhat();
    }

    public double ess(String name) {
        return convergence.get(index(name)).ess();
    }

    /** One row for each draw: its chain, its number, and each unknown. */
    public Table table() {
        int draws = chains.get(0)[0].length;
        List<Column<?>> columns = new ArrayList<>(List.of(
                Column.of(
                        "chain",
                        IntStream.range(0, chains.size() * draws)
                                .map(row -> row / draws + 1)
                                .asDoubleStream()
                                .toArray()),
                Column.of(
                        "draw",
                        IntStream.range(0, chains.size() * draws)
                                .map(row -> row % draws + 1)
                                .asDoubleStream()
                                .toArray())));
        names().forEach(name -> columns.add(Column.of(name, pooled(name))));
        return new Table(columns);
    }

    /** With each unknown at its median. */
    @Override
    public Scenario scenario() {
        return problem.fitted(
                names().stream().mapToDouble(name -> spread(name).quantile(0.5)).toArray());
    }

    @Override
    public List<Prediction> predictions() {
        return Prediction.of(problem, draws(DRAWS_FOR_BANDS, seed), seed);
    }

    /** They are evenly spaced along the chains, so no seed is needed. */
    @Override
    public List<Draw> draws(int count, long unused) {
        List<double[]> all = names().stream().map(this::pooled).toList();
        int size = all.get(0).length;
        return IntStream.range(0, count)
                .mapToObj(k -> Draw.of(all.stream()
                        .mapToDouble(draws -> draws[(int) ((long) k * size / count)])
                        .toArray()))
                .toList();
    }

    @Override
    public List<Diagnostic> warnings() {
        List<Diagnostic> warnings = new ArrayList<>(doubts);
        for (Unknown unknown : problem.unknowns) {
            String name = unknown.name();
            if (!(rhat(name) <= POOR_RHAT && ess(name) >= POOR_ESS)) {
                warnings.add(Diagnostic.warning(
                        Code.FIT_DOUBT,
                        unknown.at(),
                        "the chains have not converged for '" + name + "': R-hat is " + Numbers.rounded(rhat(name), 3)
                                + " and the effective sample size " + Numbers.rounded(ess(name), 2),
                        "R-hat should be at most " + POOR_RHAT + " and the size at least " + (int) POOR_ESS
                                + "; take more draws, or use tighter priors"));
            }
        }
        return warnings;
    }

    private double[] pooled(String name) {
        return draws(name).stream().flatMapToDouble(Arrays::stream).toArray();
    }

    private int index(String name) {
        if (!names().contains(name)) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + name + "' has no prior, so it was not sampled",
                    Spelling.suggest(name, names(), "the posterior has"));
        }
        return names().indexOf(name);
    }
}
