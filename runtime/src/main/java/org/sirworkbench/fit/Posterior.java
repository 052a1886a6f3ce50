package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.IteratedSearch;
import org.sirworkbench.filter.IteratedSearch.LocalMaximum;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.mcmc.PopulationSampler;
import org.sirworkbench.mcmc.StudentT;
import org.sirworkbench.mcmc.Warp;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.stats.ChainDiagnostics;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** Draws from the posterior of a {@link Problem}. They depend on the seed, and not on the number of threads. */
public final class Posterior implements Inference {
    /** The usual number of chains. */
    public static final int CHAINS = 4;

    /** The usual number of draws in each. */
    public static final int DRAWS = 2000;

    /** The same for a stochastic scenario, where each costs a filter. */
    public static final int FILTERED_DRAWS = 1000;

    /** Enough to fill the lanes of two threads. */
    private static final int WALKERS = 64;

    /** The filters that give the states, and the fewest particles in each. */
    private static final int FILTERS = 40;

    private static final int PARTICLES_FOR_STATES = 1000;

    private static final int MOST_CHAINS = 64;
    private static final int FEWEST_DRAWS = 10;
    private static final int MAX_DRAWS = 2_000_000;
    private static final int DRAWS_FOR_BANDS = 400;
    private static final int DERIVED_TOGETHER = 256;

    /** An error in the log-density this small is far below that of any number of draws. */
    private static final double UNSEEN = 2e-3;

    /** Chains that differ by more than this have not mixed. */
    private static final double POOR_RHAT = 1.02;

    /** With fewer effective draws, R-hat and the 95% limits are unreliable (Vehtari et al. 2021). */
    private static final double POOR_ESS = 400;

    private final Problem problem;
    private final long seed;
    /** By unknown or derived quantity, then chain, then draw. */
    private final List<List<double[]>> chains = new ArrayList<>();

    private final List<ChainDiagnostics> convergence = new ArrayList<>();
    private final List<Diagnostic> warnings;
    private Optional<Filtered> filtered = Optional.empty();
    private OptionalInt particles = OptionalInt.empty();

    private Posterior(Problem problem, long seed) {
        this.problem = problem;
        this.seed = seed;
        warnings = new ArrayList<>(problem.warnings);
    }

    /** @param draws how many each chain keeps, after a warm-up */
    public static Posterior of(Problem problem, int chains, int draws, long seed, Workers workers) {
        return new Posterior(problem, seed).solve(chains, draws, workers).finish(true, workers);
    }

    /**
     * Of a stochastic scenario, by particle marginal Metropolis–Hastings.
     *
     * @param given the number of particles, if the script gave one
     */
    public static Posterior of(Problem problem, int chains, int draws, OptionalInt given, Jobs jobs) {
        List<LocalMaximum> optima =
                new IteratedSearch(problem.space(), true, IteratedSearch.STARTS, OptionalInt.empty(), jobs).optima;
        Posterior sampled = new Posterior(problem, jobs.seed()).filter(optima, chains, draws, given, jobs);
        jobs.checkpoint().finish();
        return sampled.finish(true, jobs.workers().apply("Posterior"));
    }

    /** The likelihood, spread over the bounds of a fit. */
    static Posterior ofFit(Problem problem, long seed, Workers workers) {
        return new Posterior(problem, seed).solve(CHAINS, DRAWS, workers).finish(false, workers);
    }

    static Posterior ofFit(Problem problem, LocalMaximum best, OptionalInt given, Jobs jobs) {
        return new Posterior(problem, jobs.seed())
                .filter(List.of(best), CHAINS, FILTERED_DRAWS, given, jobs)
                .finish(false, jobs.workers().apply("Posterior"));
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

    /** Of the unknowns. */
    public List<String> unknowns() {
        return problem.names;
    }

    /** Of the unknowns, and then of what is derived. */
    public List<String> names() {
        return problem.reported;
    }

    /** In each filter of a stochastic scenario's chains. */
    public OptionalInt particles() {
        return particles;
    }

    @Override
    public Optional<Filtered> filtered() {
        return filtered;
    }

    /** The draws of each chain. */
    public List<double[]> draws(String name) {
        return chains.get(index(name)).stream().map(double[]::clone).toList();
    }

    public RunningSummary spread(String name) {
        return RunningSummary.of(pooled(name));
    }

    public ChainDiagnostics convergence(String name) {
        return convergence.get(index(name));
    }

    /** One row for each draw: its chain, its number, and each unknown. */
    public Table table() {
        int draws = chains.get(0).get(0).length;
        int rows = chains.get(0).size() * draws;
        List<Column<?>> columns = new ArrayList<>(List.of(
                Column.of(
                        "chain",
                        IntStream.range(0, rows)
                                .map(row -> row / draws + 1)
                                .asDoubleStream()
                                .toArray()),
                Column.of(
                        "draw",
                        IntStream.range(0, rows)
                                .map(row -> row % draws + 1)
                                .asDoubleStream()
                                .toArray())));
        names().forEach(name -> columns.add(Column.of(name, pooled(name))));
        return new Table(columns);
    }

    /** With each unknown at its median. */
    @Override
    public Scenario scenario() {
        return problem.fitted(estimated());
    }

    /** The medians. */
    @Override
    public double[] estimated() {
        return unknowns().stream()
                .mapToDouble(name -> spread(name).quantile(0.5))
                .toArray();
    }

    @Override
    public List<Prediction> predictions() {
        return filtered.map(Filtered::predictions)
                .orElseGet(() -> Prediction.of(problem, draws(DRAWS_FOR_BANDS, seed), seed));
    }

    /** They are evenly spaced along the chains, so no seed is needed. */
    @Override
    public List<Draw> draws(int count, long unused) {
        List<double[]> all = unknowns().stream().map(this::pooled).toList();
        int size = all.get(0).length;
        return IntStream.range(0, count)
                .mapToObj(k -> Draw.of(all.stream()
                        .mapToDouble(draws -> draws[(int) ((long) k * size / count)])
                        .toArray()))
                .toList();
    }

    @Override
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    private Posterior solve(int chainCount, int draws, Workers workers) {
        Likelihood first = new Likelihood(problem, true);
        MultiStart search = new MultiStart(first, seed, workers);
        problem.impossibleValue(problem.model.predict(List.of(Draw.of(problem.values(search.best.position())))))
                .ifPresent(warnings::add);
        List<StudentT> landmarks = Landmarks.of(first, search.peaks, workers);
        double tolerance = tolerance(first, landmarks);
        chains.addAll(new PopulationSampler(
                        () -> first.coarse(tolerance)::logPosterior,
                        warps(),
                        landmarks,
                        chainCount,
                        WALKERS,
                        seed,
                        workers)
                .sample(draws));
        return this;
    }

    private Posterior filter(List<LocalMaximum> optima, int chainCount, int draws, OptionalInt given, Jobs jobs) {
        ParticleChains sampler = new ParticleChains(problem, optima, given, jobs);
        warnings.addAll(sampler.warnings);
        chains.addAll(sampler.sample(warps(), chainCount, draws));
        particles = OptionalInt.of(sampler.particles);
        filtered = Optional.of(new Filtered(
                problem,
                estimated(),
                draws(FILTERS, seed),
                Math.max(sampler.particles, PARTICLES_FOR_STATES),
                FilterLikelihood.REPLICATES,
                jobs));
        return this;
    }

    private Posterior finish(boolean asked, Workers workers) {
        if (asked) {
            problem.derived.forEach(quantity -> derive(quantity, workers));
        }
        chains.forEach(one -> convergence.add(ChainDiagnostics.of(one)));
        review(asked);
        return this;
    }

    private List<List<Warp>> warps() {
        return Arrays.stream(problem.scales)
                .map(scale -> Stream.concat(Stream.of(scale), Warp.powers(scale.min()).stream())
                        .toList())
                .toList();
    }

    /** The climbs' tolerance, if it changes the density at no landmark by a share that draws could show. */
    private double tolerance(Likelihood fine, List<StudentT> landmarks) {
        double[][] values = landmarks.stream()
                .map(landmark -> problem.values(landmark.centre()))
                .toArray(double[][]::new);
        double[] exact = fine.logPosterior(values);
        double[] rough = fine.coarse(BasinHopping.CLIMBING_TOLERANCE).logPosterior(values);
        return IntStream.range(0, exact.length).allMatch(i -> Math.abs(exact[i] - rough[i]) < UNSEEN)
                ? BasinHopping.CLIMBING_TOLERANCE
                : BatchSolver.TOLERANCE;
    }

    private void derive(DerivedQuantity quantity, Workers workers) {
        int length = chains.get(0).get(0).length;
        double[][] points = draws(chains.get(0).size() * length, seed).stream()
                .map(Draw::values)
                .toArray(double[][]::new);
        DoubleStream.Builder values = DoubleStream.builder();
        workers.<double[]>spread(
                points.length,
                DERIVED_TOGETHER,
                progress -> (from, to) -> quantity.at(Arrays.copyOfRange(points, from, to)),
                some -> Arrays.stream(some).forEach(values));
        double[] all = values.build().toArray();
        chains.add(IntStream.range(0, all.length / length)
                .mapToObj(chain -> Arrays.copyOfRange(all, chain * length, (chain + 1) * length))
                .toList());
        long missing =
                Arrays.stream(all).filter(value -> !Double.isFinite(value)).count();
        if (missing > 0) {
            warnings.add(Diagnostic.warning(
                    Code.FIT_DOUBT,
                    quantity.formula.at(),
                    "'" + quantity.formula.name() + "' is not a number in " + missing + " of " + all.length
                            + " draws, so it has no mean or quantiles",
                    "look for a division by zero, or a measure that some runs do not have"));
        }
    }

    /** One warning for all that have not mixed. A derived quantity may be constant, but an unknown may not. */
    private void review(boolean asked) {
        int[] poor = IntStream.range(0, convergence.size())
                .filter(i -> i < unknowns().size()
                        || !Double.isNaN(convergence.get(i).rhat()))
                .filter(i -> !(convergence.get(i).rhat() <= POOR_RHAT
                        && Math.min(
                                        convergence.get(i).bulk(),
                                        convergence.get(i).tail())
                                >= POOR_ESS))
                .toArray();
        if (poor.length == 0) {
            return;
        }
        int width = IntStream.of(poor).map(i -> names().get(i).length()).max().orElseThrow();
        StringBuilder table = new StringBuilder(" ".repeat(width) + "   R-hat    bulk    tail\n");
        for (int i : poor) {
            ChainDiagnostics one = convergence.get(i);
            table.append(String.format(
                    Locale.ROOT,
                    "%-" + width + "s %7.3f %7.0f %7.0f\n",
                    names().get(i),
                    one.rhat(),
                    one.bulk(),
                    one.tail()));
        }
        warnings.add(Diagnostic.warning(
                Code.FIT_DOUBT,
                problem.placeOf(poor[0]),
                (asked ? "the chains" : "the chains that spread the estimates") + " have not converged for "
                        + Spelling.list(IntStream.of(poor)
                                .mapToObj(i -> "'" + names().get(i) + "'")
                                .toList()),
                table + "R-hat should be at most " + POOR_RHAT + ", and each effective sample size at least "
                        + (int) POOR_ESS
                        + (asked
                                ? "; take more draws, or use tighter priors"
                                : "; narrow the bounds, or use posterior with more draws")));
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
