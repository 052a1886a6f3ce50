package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** A scenario, data, what is unknown and how the data are observed: checked, and compiled once. */
public final class Problem {
    private static final int MOST_UNKNOWNS = 50;

    /** Months differ in length by up to 11%, and still count as even. */
    private static final double UNEVEN = 0.12;
    /** For each one counted, the fall in log-likelihood beyond which its mean can only have been floored. */
    private static final double FLOORED = 600;

    /** A count or a time this close to another is the same. */
    private static final double ROUNDING = 1e-9;

    final Scenario base;
    final List<Unknown> unknowns;
    final List<String> names;
    final Unknown.Transform[] scales;
    final List<Observation> observations;
    final Inputs inputs;
    final double[] times;
    /** For each observation, its value in each row. */
    final double[][] observed;
    /** Whether any observation counts a named flow. */
    final boolean counts;

    final int size;
    final List<Diagnostic> warnings = new ArrayList<>();

    private final Data data;

    public Problem(Scenario scenario, Data data, List<Unknown> unknowns, List<Observation> observations) {
        if (scenario.chance().isPresent()) {
            throw new SirException(
                    Code.FIT,
                    "a fit uses the equations, but this scenario is stochastic",
                    "fit the scenario that it was made from");
        } else if (unknowns.isEmpty() || unknowns.size() > MOST_UNKNOWNS || observations.isEmpty()) {
            throw new SirException(
                    Code.FIT,
                    "this needs something to observe, and from 1 to " + MOST_UNKNOWNS + " unknowns, which is the limit",
                    "write lines such as: estimate R0: 1..10 (or prior R0: normal(3, 1)), and: observe cases: poisson(mean: infections)");
        }
        this.data = data;
        this.unknowns = List.copyOf(unknowns);
        this.observations = List.copyOf(observations);
        names = unknowns.stream().map(Unknown::name).toList();
        scales = unknowns.stream().map(Unknown::scale).toArray(Unknown.Transform[]::new);
        double[] all = DataTimes.of(data, scenario);
        List<double[]> columns = observations.stream().map(this::column).toList();
        int[] rows = IntStream.range(0, all.length)
                .filter(row -> columns.stream().anyMatch(column -> !Double.isNaN(column[row])))
                .toArray();
        if (rows.length == 0) {
            throw new SirException(
                    Code.FIT,
                    observations.get(0).at(),
                    "there are no values to fit",
                    "every row of this column is missing");
        }
        // Rows with nothing in them stay, from the one before the first value on, for they bound the intervals of
        // counts.
        int first = Math.max(0, rows[0] - 1);
        times = Arrays.copyOfRange(all, first, rows[rows.length - 1] + 1);
        observed = columns.stream()
                .map(column -> Arrays.copyOfRange(column, first, first + times.length))
                .toArray(double[][]::new);
        size = (int) Arrays.stream(observed)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> !Double.isNaN(value))
                .count();
        base = covering(scenario, all[rows[rows.length - 1]]);
        inputs = Inputs.of(observing());
        unknowns.forEach(this::requireVariable);
        BitSet read = inputs.flat().reads(inputs.flat().watched());
        counts = inputs.flat().tallies().stream().anyMatch(tally -> read.get(tally.index()));
        requireWithinRun(rows[0], all, scenario.time().start().isPresent());
        DataTimes.disagreement(data, scenario).ifPresent(warnings::add);
        observations.forEach(this::warnOfRates);
    }

    /** Notes a count that even the best values give no chance. Its mean was floored, which its residual shows. */
    void review(double[] residuals) {
        int at = 0;
        for (int o = 0; o < observed.length; o++) {
            for (int row = 0; row < times.length; row++) {
                double value = observed[o][row];
                double residual = Double.isNaN(value) ? 0 : residuals[at++];
                if (observations.get(o).family().counts() && value > 0 && residual * residual / 2 > FLOORED * value) {
                    warnings.add(Diagnostic.warning(
                            Code.FIT_DOUBT,
                            observations.get(o).at(),
                            "the count " + Numbers.brief(value) + " at time " + Numbers.brief(times[row])
                                    + " is impossible, for its mean is 0; the likelihood and AIC mean nothing",
                            "start the run earlier, estimate a starting value, or leave that row out"));
                    return;
                }
            }
        }
    }

    private void warnOfRates(Observation observation) {
        FlatModel flat = base.flat();
        observation.arguments().get(0).find(Expr.Name.class).stream()
                .filter(name -> !flat.cellsOf(name.name()).isEmpty())
                .filter(name -> !flat.counted().contains(flat.firstCell(name.name())))
                .forEach(name -> {
                    BitSet read = flat.reads(List.of(flat.firstCell(name.name())));
                    flat.counted().stream()
                            .filter(flow -> read.get(flow.index()))
                            .limit(1)
                            .forEach(flow -> warnings.add(Diagnostic.warning(
                                    Code.FIT_DOUBT,
                                    observation.at(),
                                    "'" + name.name() + "' reads the flow '" + flow.name()
                                            + "' as its rate at that instant, not as a count since the last row",
                                    "for counts, write its formula here in observe")));
                });
    }

    /** When the interval of each row begins: at the row before, or for the first, one such interval earlier. */
    double[] intervalStarts(double[] ends) {
        return IntStream.range(0, ends.length)
                .mapToDouble(row -> row > 0
                        ? ends[row - 1]
                        : ends.length > 1
                                ? Grid.tidy(2 * ends[0] - ends[1])
                                : base.time().from())
                .toArray();
    }

    double[] values(double[] position) {
        double[] values = new double[position.length];
        Arrays.setAll(values, i -> scales[i].value(position[i]));
        return values;
    }

    /** The scenario with these values for the unknowns that are its own, and not the observations'. */
    Scenario fitted(double[] values) {
        Inputs fitted = Inputs.of(base);
        for (int i = 0; i < values.length; i++) {
            fitted = fitted.accepts(names.get(i)) ? fitted.with(names.get(i), values[i]) : fitted;
        }
        return fitted.toScenario();
    }

    private double[] column(Observation observation) {
        try {
            double[] values = data.numbers(observation.column());
            for (int row = 0; row < values.length && observation.family().counts(); row++) {
                if (values[row] < 0 || Math.abs(values[row] - Math.rint(values[row])) > ROUNDING) {
                    throw new SirException(List.of(Diagnostic.error(
                                    Code.FIT,
                                    data.at(row, observation.column()),
                                    "row " + (row + 1) + " of '" + observation.column() + "' is "
                                            + Numbers.brief(values[row]) + ", but "
                                            + observation.family().word() + " needs whole counts of 0 or more",
                                    "correct it or leave it blank; for rates and averages use normal or leastSquares")
                            .also(observation.at(), "it is observed here")));
                }
            }
            return values;
        } catch (SirException e) {
            throw new SirException(e.diagnostics().stream()
                    .map(fault -> fault.orAt(observation.at()))
                    .toList());
        }
    }

    /** The scenario as far as the data go at least, and on their calendar if it has none. */
    private Scenario covering(Scenario scenario, double end) {
        TimeSpan time = scenario.time();
        ScenarioBuilder builder = scenario.derive()
                .time(new TimeSpan(
                        time.from(),
                        Math.max(time.to(), end),
                        time.step(),
                        time.start().or(() -> data.times().origin(Optional.empty())),
                        time.at()));
        if (names.contains("N") && scenario.flat().start().implicitTotal().isPresent()) {
            builder.override(Expr.name("N"), Expr.number(scales[names.indexOf("N")].middle()));
        }
        return builder.build();
    }

    private Scenario observing() {
        ScenarioBuilder builder = base.derive();
        List<Expr> arguments = observations.stream()
                .flatMap(observation -> observation.arguments().stream())
                .toList();
        arguments.forEach(builder::watch);
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (names.indexOf(name) < i) {
                throw new SirException(
                        Code.FIT, unknowns.get(i).at(), "'" + name + "' is estimated twice", "keep one of them");
            } else if (base.flat().find(name).isEmpty()) {
                builder.param(Expr.name(name).placed(unknowns.get(i).at()), Expr.number(scales[i].middle()));
            }
        }
        return builder.build();
    }

    private void requireVariable(Unknown unknown) {
        try {
            inputs.cellsSetBy(unknown.name());
        } catch (SirException e) {
            throw new SirException(e.diagnostics().stream()
                    .map(fault -> fault.orAt(unknown.at()))
                    .toList());
        }
    }

    private void requireWithinRun(int firstRow, double[] all, boolean ownCalendar) {
        int row = firstRow == 0 ? 0 : 1;
        double begins = counts ? intervalStarts(times)[row] : times[row];
        double from = base.time().from();
        if (begins < from - ROUNDING || times[times.length - 1] <= from) {
            String what = counts
                    ? "the first count covers the time from " + Numbers.brief(begins) + " to "
                            + Numbers.brief(all[firstRow])
                    : "the data begin at time " + Numbers.brief(begins);
            String remedy = data.times().dated()
                    ? "put time 0 earlier: write start: '"
                            + Calendar.of(
                                            data.times()
                                                    .origin(base.time().start())
                                                    .orElseThrow(),
                                            base.model().unit())
                                    .date(Math.min(begins - from, 0) - (begins < from ? 0 : 1))
                            + (ownCalendar && data.times().start().isEmpty()
                                    ? "' in the scenario's time"
                                    : "' in data(…)")
                    : "start the run earlier, as in: time " + Numbers.brief(Math.min(begins, from - 1)) + ".."
                            + Numbers.brief(base.time().to()) + " (for dated data, give start:)";
            throw new SirException(
                    Code.FIT,
                    observations.get(0).at(),
                    what + ", but the run starts at " + Numbers.brief(from),
                    remedy);
        }
        var gaps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .summaryStatistics();
        if (counts && gaps.getMax() > gaps.getMin() * (1 + UNEVEN)) {
            warnings.add(Diagnostic.warning(
                    Code.FIT_DOUBT,
                    observations.get(0).at(),
                    "the rows of the data are unevenly spaced, with gaps from " + Numbers.brief(gaps.getMin()) + " to "
                            + Numbers.brief(gaps.getMax()) + "; each count is taken to cover its whole gap",
                    "if some reports are simply absent, add their rows with the count left blank"));
        }
    }
}
