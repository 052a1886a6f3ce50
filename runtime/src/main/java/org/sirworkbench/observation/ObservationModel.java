package org.sirworkbench.observation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;

/** A scenario with the series that are observed of it: checked, and compiled once. It is shared between threads. */
@SuppressWarnings("serial")
public final class ObservationModel implements Serializable {
    /** A time this close to another is the same. */
    static final double ROUNDING = 1e-9;

    private final List<Series> series;
    private final List<String> names;
    private final Scenario scenario;
    private final Inputs inputs;
    /** For each series, where its arguments begin among those watched, and in a prediction. */
    private final int[] outputs;

    private final int[] offsets;

    /**
     * @param params the values of names that only the observations use
     * @param varied the names to which each {@link Draw} gives values, each with a number that it could have
     */
    public ObservationModel(Scenario base, List<Series> series, List<Equation> params, List<Equation> varied) {
        this.series = List.copyOf(series);
        names = varied.stream().map(Equation::name).toList();
        outputs = new int[series.size() + 1];
        offsets = new int[series.size() + 1];
        for (int s = 0; s < series.size(); s++) {
            int arguments = series.get(s).observation().arguments().size();
            outputs[s + 1] = outputs[s] + arguments;
            offsets[s + 1] = offsets[s] + arguments * series.get(s).size();
        }
        ScenarioBuilder covering =
                base.derive().time(base.time().until(Math.max(base.time().to(), end())));
        varied.stream()
                .filter(setting -> setting.name().equals("N")
                        && base.flat().start().implicitTotal().isPresent())
                .forEach(total -> covering.override(total.target(), total.value()));
        scenario = covering.build();
        inputs = Inputs.of(observing(params, varied));
        varied.forEach(setting -> requireVariable(setting, params));
    }

    public List<Series> series() {
        return series;
    }

    /** The names that are varied. */
    public List<String> names() {
        return names;
    }

    /** The scenario, as far as the series go at least. */
    public Scenario scenario() {
        return scenario;
    }

    /** The same with the observations' own names, and their arguments watched. */
    public Inputs inputs() {
        return inputs;
    }

    /** The last time of any series. */
    public double end() {
        return series.stream()
                .flatMapToDouble(one -> Arrays.stream(one.times()))
                .max()
                .orElseThrow();
    }

    /** Whether a series counts a named flow. */
    public boolean counts(int s) {
        FlatModel flat = inputs.flat();
        BitSet read = flat.reads(flat.watched().subList(outputs[s], outputs[s + 1]));
        return flat.tallies().stream().anyMatch(tally -> read.get(tally.index()));
    }

    /** When the model must be running from, to predict a row. */
    public double begins(int s, int row) {
        return (counts(s) ? series.get(s).starts() : series.get(s).times())[row];
    }

    /** Whether the run starts too late for a series. */
    public boolean startsAfter(int s) {
        return series.get(s).size() > 0 && begins(s, 0) < scenario.time().from() - ROUNDING;
    }

    /** Where the arguments of one row are in what a {@link Predictor} gives. */
    public int offset(int s, int row) {
        return row == 0 ? offsets[s] : offsets[s] + row * (outputs[s + 1] - outputs[s]);
    }

    /** The distribution of every row, under each draw. Throws if no draw can be solved. */
    public Predictive predict(List<Draw> draws) {
        return new Predictive(this, new Predictor(this, BatchSolver.TOLERANCE), draws);
    }

    /** A definition that reads a flow is its rate, though the user may have meant a count. */
    public List<Diagnostic> warnings() {
        FlatModel flat = scenario.flat();
        List<Diagnostic> warnings = new ArrayList<>();
        for (Series one : series) {
            one.observation().arguments().get(0).find(Expr.Name.class).stream()
                    .filter(name -> !flat.cellsOf(name.name()).isEmpty())
                    .filter(name -> !flat.counted().contains(flat.firstCell(name.name())))
                    .forEach(name -> {
                        BitSet read = flat.reads(List.of(flat.firstCell(name.name())));
                        flat.counted().stream()
                                .filter(flow -> read.get(flow.index()))
                                .limit(1)
                                .forEach(flow -> warnings.add(Diagnostic.warning(
                                        Code.FIT_DOUBT,
                                        one.observation().at(),
                                        "'" + name.name() + "' reads the flow '" + flow.name()
                                                + "' as its rate at that instant, not as a count since the last row",
                                        "for counts, write its formula here in observe")));
                    });
        }
        return warnings;
    }

    /** The error for a series that {@link #startsAfter}. */
    public SirException tooEarly(int s, String remedy) {
        Series one = series.get(s);
        return new SirException(
                Code.FIT,
                one.observation().at(),
                (counts(s)
                                ? "the first count covers the time from " + Numbers.brief(one.starts()[0]) + " to "
                                : "the data begin at time ")
                        + Numbers.brief(one.times()[0]) + ", but the run starts at "
                        + Numbers.brief(scenario.time().from()),
                remedy.isEmpty()
                        ? "start the run earlier, as in: time "
                                + Numbers.brief(
                                        Math.min(begins(s, 0), scenario.time().from() - 1)) + ".."
                                + Numbers.brief(scenario.time().to()) + " (for dated data, give start:)"
                        : remedy);
    }

    int firstOutput(int s) {
        return outputs[s];
    }

    /** The parameter that holds, row by row, one of the columns that a series reads. */
    static String columnName(int s, int column) {
        return "column " + s + " " + column;
    }

    private Scenario observing(List<Equation> params, List<Equation> varied) {
        ScenarioBuilder builder = scenario.derive();
        for (int s = 0; s < series.size(); s++) {
            Map<Expr, Expr> columns = new HashMap<>();
            for (Expr part : series.get(s).columns().keySet()) {
                Expr.Name name = Expr.name(columnName(s, columns.size()));
                builder.param(name, Expr.Num.ONE);
                columns.put(part, name);
            }
            Observation observation = series.get(s).observation();
            observation
                    .arguments()
                    .forEach(argument -> builder.watch(
                            replaced(argument, columns),
                            observation.groups().stream().collect(Collectors.toMap(Group::dimension, Group::label))));
        }
        Map<String, Equation> own = new HashMap<>();
        for (Equation setting : params) {
            if (scenario.flat().find(setting.name()).isPresent()) {
                throw new SirException(
                        Code.CONFLICT,
                        setting.at(),
                        "'" + setting.name()
                                + "' is the scenario's, and params here is for what only an observation uses",
                        "set it in a scenario, as in: scenario(from: base) { params " + setting.name() + ": … }");
            } else if (names.contains(setting.name())) {
                throw new SirException(
                        Code.CONFLICT,
                        setting.at(),
                        "'" + setting.name() + "' is both given and estimated",
                        "keep one of them");
            }
            builder.param(setting.target(), setting.value());
            own.put(setting.name(), setting);
        }
        for (int i = 0; i < names.size(); i++) {
            Equation setting = varied.get(i);
            String name = baseName(setting.name());
            if (names.indexOf(setting.name()) < i) {
                throw new SirException(
                        Code.FIT, setting.at(), "'" + setting.name() + "' is estimated twice", "keep one of them");
            } else if (scenario.flat().find(name).isEmpty() && own.putIfAbsent(name, setting) == null) {
                builder.param(Expr.name(name).placed(setting.at()), setting.value());
            }
        }
        return builder.build();
    }

    /** A name without its labels. */
    public static String baseName(String name) {
        return name.replaceFirst("\\[.*", "");
    }

    private static Expr replaced(Expr expr, Map<Expr, Expr> columns) {
        return columns.containsKey(expr) ? columns.get(expr) : expr.map(part -> replaced(part, columns));
    }

    private void requireVariable(Equation setting, List<Equation> params) {
        String name = baseName(setting.name());
        try {
            inputs.cellsSetBy(setting.name());
        } catch (SirException e) {
            throw new SirException(e.diagnostics().stream()
                    .map(fault -> fault.orAt(setting.at()))
                    .toList());
        }
        if (inputs.countsStages(setting.name())) {
            throw new SirException(
                    Code.FIT,
                    setting.at(),
                    "'" + name + "' is a number of stages, which is whole, and a search moves smoothly",
                    "fit once with each number, and compare the log-likelihoods");
        }
        long given = names.stream()
                .filter(other -> baseName(other).equals(name))
                .filter(inputs::accepts)
                .flatMapToInt(other -> IntStream.of(inputs.cellsSetBy(other)))
                .distinct()
                .count();
        if (scenario.flat().find(name).isEmpty()
                && params.stream().noneMatch(other -> other.name().equals(name))
                && given < inputs.cellsSetBy(name).length) {
            throw new SirException(
                    Code.NO_VALUE,
                    setting.at(),
                    "'" + name + "' has no value for its other groups",
                    "estimate them too, or give them one here: params " + name + ": …");
        }
    }
}
