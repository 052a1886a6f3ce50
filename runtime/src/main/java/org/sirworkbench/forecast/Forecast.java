package org.sirworkbench.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.LogMean;
import org.sirworkbench.fit.Inference;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Series;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Workers;

/** What will be observed after the data: each draw of the unknowns is run on, and observed with noise. */
public final class Forecast {
    /** In all series together. */
    public static final int MOST_ROWS = 10_000;

    private static final int DRAWS = 4000;
    /** Noise costs less than a run, so each run is observed several times. */
    private static final int SAMPLES = 4 * DRAWS;

    private static final int SAMPLES_IN_ALL = 10_000_000;
    /** Of a stochastic scenario each draw costs a filter, of at least so many particles. */
    private static final int FILTERS = 500;

    private static final int PARTICLES = 1000;

    /** Predictions that differ by more than this share do so by more than the solver's error. */
    private static final double CHANGED = 1e-4;

    /** So many standard errors. */
    private static final double BEYOND_CHANCE = 4;

    /** Apart from the streams of the chains that made the draws, which have the same seed. */
    private static final long STREAMS = 1L << 40;

    private final List<Fan> fans = new ArrayList<>();
    private final List<Diagnostic> warnings = new ArrayList<>();

    /**
     * The forecast of one series.
     *
     * @param counts whether each value is of what happened in its row's interval
     * @param samples for each row of the horizon
     */
    public record Fan(Horizon horizon, boolean counts, List<RunningSummary> samples) {
        /** For a family of counts, a whole number. */
        public double quantile(int row, double share) {
            double value = samples.get(row).quantile(share);
            return horizon.series().observation().family().isDiscrete() ? Math.rint(value) : value;
        }

        /** The time of each of these rows, and its date if it has one, before more columns. */
        Table table(int[] rows, List<Column<?>> more) {
            List<Column<?>> columns = new ArrayList<>();
            columns.add(column("time", rows, row -> horizon.series().times()[row]));
            if (horizon.hasDates()) {
                columns.add(Column.ofDates(
                        "date", Arrays.stream(rows).mapToObj(horizon::date).toList()));
            }
            columns.addAll(more);
            return new Table(columns);
        }
    }

    /** @param plan a scenario to run in place of the one that was fitted */
    public Forecast(Inference inference, List<Horizon> horizons, Optional<Scenario> plan, long seed, Workers workers) {
        Problem problem = inference.problem();
        plan.ifPresent(other -> review(other, inference));
        Jobs jobs = new Jobs(task -> workers, seed);
        plan.filter(other -> problem.isStochastic()).ifPresent(other -> reviewPast(other, inference, jobs));
        int rows = horizons.stream().mapToInt(Horizon::size).sum();
        int samples = Math.min(SAMPLES, SAMPLES_IN_ALL / rows);
        Scenario scenario = plan.orElse(problem.scenario());
        List<Series> wanted = horizons.stream().map(Horizon::series).toList();
        Predictive predictive = problem.isStochastic()
                ? projected(inference, scenario, wanted, samples, jobs)
                : problem.predict(scenario, wanted, inference.draws(Math.min(DRAWS, samples), seed));
        predictive.warning().ifPresent(warnings::add);
        // Every draw counts equally.
        int size = samples - samples % predictive.size();
        for (int s = 0; s < horizons.size(); s++) {
            int series = s;
            List<RunningSummary> spreads = new ArrayList<>();
            workers.<RunningSummary>run(
                    horizons.get(s).size(),
                    1,
                    () -> (row, next) -> {
                        UniformRandomProvider random =
                                RandomStreams.of(seed, STREAMS + (long) series * MOST_ROWS + row);
                        return RunningSummary.of(IntStream.range(0, size)
                                .mapToDouble(k -> predictive.draw(random, series, row, k % predictive.size()))
                                .toArray());
                    },
                    spreads::add);
            fans.add(new Fan(horizons.get(s), predictive.counts(s), spreads));
        }
    }

    /** @param until a time, or the text of a date or a week */
    public static List<Horizon> horizons(Problem problem, Object until) {
        List<Horizon> horizons = problem.series().stream()
                .map(series -> Horizon.of(problem, series, until, MOST_ROWS))
                .toList();
        if (horizons.stream().mapToInt(Horizon::size).sum() > MOST_ROWS) {
            throw new SirException(
                    Code.LIMIT,
                    "this forecast would have more than " + MOST_ROWS + " rows, which is the limit",
                    "give an earlier until:");
        } else if (horizons.stream().allMatch(horizon -> horizon.size() == 1)) {
            Horizon first = horizons.get(0);
            throw new SirException(
                    Code.TIME,
                    "there is no row to forecast: the data end at time " + first.label(0) + ", and the forecast at "
                            + (until instanceof Number time ? Numbers.brief(time.doubleValue()) : until),
                    "give a later end, as in until: "
                            + Numbers.exact(Math.ceil(5 * first.series().times()[0]
                                    - 4 * first.series().starts()[0])));
        }
        return horizons;
    }

    public List<Fan> fans() {
        return List.copyOf(fans);
    }

    public Fan fan(String name) {
        List<String> names = fans.stream().map(fan -> fan.horizon().name()).toList();
        if (!names.contains(name)) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + name + "' is not observed, so it is not forecast",
                    Spelling.suggest(name, names, "the series are"));
        }
        return fans.get(names.indexOf(name));
    }

    /** A row for each series and time, with the mean, the sd and the quantiles that sweeps have too. */
    public Table table() {
        return stacked(
                fans,
                fans.stream()
                        .map(fan -> {
                            int[] rows =
                                    IntStream.range(1, fan.horizon().size()).toArray();
                            return fan.table(
                                    rows,
                                    List.of(
                                            column(
                                                    "mean",
                                                    rows,
                                                    row -> fan.samples()
                                                            .get(row)
                                                            .mean()),
                                            column(
                                                    "sd",
                                                    rows,
                                                    row -> fan.samples()
                                                            .get(row)
                                                            .sd()),
                                            column("q025", rows, row -> fan.quantile(row, 0.025)),
                                            column("q25", rows, row -> fan.quantile(row, 0.25)),
                                            column("median", rows, row -> fan.quantile(row, 0.5)),
                                            column("q75", rows, row -> fan.quantile(row, 0.75)),
                                            column("q975", rows, row -> fan.quantile(row, 0.975))));
                        })
                        .toList());
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    static Column<?> column(String name, int[] rows, IntToDoubleFunction value) {
        return Column.of(name, Arrays.stream(rows).mapToDouble(value).toArray());
    }

    static Table stacked(List<Fan> fans, List<Table> tables) {
        return Stacking.keyed(
                Column.ofText(
                        "series", fans.stream().map(fan -> fan.horizon().name()).toList()),
                tables);
    }

    /** Runs that go on from the filtered states. With no unknowns, one filter can give many. */
    private static Predictive projected(
            Inference inference, Scenario scenario, List<Series> wanted, int samples, Jobs jobs) {
        int particles = particles(inference);
        int filters =
                inference.problem().names().isEmpty() ? (samples - 1) / particles + 1 : Math.min(FILTERS, samples);
        return inference
                .problem()
                .project(scenario, wanted, inference.draws(filters, jobs.seed()), particles, samples / filters, jobs);
    }

    /** The states are filtered under the plan, so it should leave the past alone. */
    private void reviewPast(Scenario plan, Inference inference, Jobs jobs) {
        List<Series> past =
                inference.problem().series().stream().map(Series::observed).toList();
        OptionalDouble time = firstChange(plan, inference, past);
        if (time.isPresent() || changesLikelihood(plan, inference, jobs)) {
            warnings.add(Diagnostic.warning(
                    Code.FIT_DOUBT,
                    Span.NONE,
                    "this scenario differs from the fitted one "
                            + (time.isPresent() ? "by time " + Numbers.brief(time.getAsDouble()) + "," : "in some runs")
                            + " where there are data; its runs are still held to those data, so it does not show what would have happened",
                    "make the change after the data, as in: after("
                            + Numbers.brief(past.stream()
                                    .flatMapToDouble(one -> Arrays.stream(one.times()))
                                    .max()
                                    .orElseThrow())
                            + ") { beta *= 0.5 }; give a trigger a condition on t as well"));
        }
    }

    /** The first row at which the equations of a plan show a change. */
    private static OptionalDouble firstChange(Scenario plan, Inference inference, List<Series> past) {
        Problem problem = inference.problem();
        Draw middle = Draw.of(inference.estimated());
        Predictive fitted;
        Predictive planned;
        try {
            fitted = problem.predict(problem.scenario(), past, List.of(middle));
            planned = problem.predict(plan, past, List.of(middle));
        } catch (SirException unsolvable) {
            // The stochastic runs may still be sound, and report their own faults.
            return OptionalDouble.empty();
        }
        return IntStream.range(0, past.size())
                .boxed()
                .flatMapToDouble(s -> IntStream.range(0, past.get(s).size())
                        .filter(row -> Math.abs(fitted.centre(s, row, 0) - planned.centre(s, row, 0))
                                > CHANGED * (1 + Math.abs(fitted.centre(s, row, 0))))
                        .mapToDouble(row -> past.get(s).times()[row]))
                .min();
    }

    /** Filters see what equations do not: other noise, other steps, or a trigger that only some runs set off. */
    private static boolean changesLikelihood(Scenario plan, Inference inference, Jobs jobs) {
        Problem problem = inference.problem();
        LogMean fitted = problem.filter(problem.scenario(), inference.estimated(), particles(inference), jobs);
        LogMean planned = problem.filter(plan, inference.estimated(), particles(inference), jobs);
        return Math.abs(fitted.value() - planned.value())
                > CHANGED + BEYOND_CHANCE * Math.hypot(fitted.se(), planned.se());
    }

    private static int particles(Inference inference) {
        return Math.max(PARTICLES, inference.filtered().orElseThrow().particles());
    }

    /** The draws replace a plan's values of the unknowns, so a plan that sets one would change nothing. */
    private void review(Scenario plan, Inference inference) {
        Scenario base = inference.problem().scenario();
        if (plan.chance().isPresent() != base.chance().isPresent()) {
            throw new SirException(
                    Code.FIT,
                    plan.chance().isPresent()
                            ? "this scenario is stochastic, but the one that was fitted is not"
                            : "the scenario that was fitted is stochastic, but this one is not",
                    "make it from that one, as in: scenario(from: best.scenario) { after(30) { beta *= 0.5 } }");
        } else if (!plan.model().unit().equals(base.model().unit())
                || plan.time().from() != base.time().from()
                || (plan.time().start().isPresent()
                        && !plan.time().start().equals(base.time().start()))) {
            throw new SirException(
                    Code.FIT,
                    "this scenario starts at another time than the one that was fitted, or counts time in another way",
                    "make it from that one, as in: scenario(from: best.scenario) { after(30) { beta *= 0.5 } }");
        }
        Inputs planned = Inputs.of(plan);
        List<Inputs> known = List.of(Inputs.of(base), Inputs.of(inference.scenario()));
        for (String name : inference.problem().names()) {
            if (known.get(0).accepts(name) && !planned.accepts(name)) {
                throw new SirException(
                        Code.FIT,
                        "'" + name + "' was estimated, but it is no plain number in this scenario",
                        "change it with an intervention, as in: after(30) { " + name + " *= 0.5 }");
            } else if (planned.accepts(name)
                    && known.stream()
                            .noneMatch(own ->
                                    own.accepts(name) && Arrays.equals(own.values(name), planned.values(name)))) {
                warnings.add(Diagnostic.warning(
                        Code.NO_EFFECT,
                        Span.NONE,
                        "this scenario's value of '" + name
                                + "' has no effect, for a forecast uses the estimates of it",
                        "change it with an intervention, as in: after(30) { " + name + " *= 0.5 }"));
            }
        }
    }
}
