package org.sirworkbench.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
import org.sirworkbench.fit.Inference;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Predictive;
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
        int rows = horizons.stream().mapToInt(Horizon::size).sum();
        int samples = Math.min(SAMPLES, SAMPLES_IN_ALL / rows);
        Predictive predictive = problem.predict(
                plan.orElse(problem.scenario()),
                horizons.stream().map(Horizon::series).toList(),
                inference.draws(Math.min(DRAWS, samples), seed));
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

    static void requireEquations(Scenario scenario, String word) {
        if (scenario.chance().isPresent()) {
            throw new SirException(
                    Code.FIT,
                    word + " uses the equations, but this scenario is stochastic",
                    "use the scenario that it was made from");
        }
    }

    /** The draws replace a plan's values of the unknowns, so a plan that sets one would change nothing. */
    private void review(Scenario plan, Inference inference) {
        requireEquations(plan, "a forecast");
        Scenario base = inference.problem().scenario();
        if (!plan.model().unit().equals(base.model().unit())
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
