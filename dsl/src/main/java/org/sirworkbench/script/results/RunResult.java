package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.report.Summary;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;

/** The results of one run, as a script asks for them. */
public abstract class RunResult extends Result {
    RunResult(Session session) {
        super(session);
    }

    @Internal
    public abstract Simulation simulation();

    /** The run whose course is asked about. */
    Simulation course() {
        return simulation();
    }

    NamedRun shown(String name) {
        return new NamedRun(name, course());
    }

    /** A column: time, date, a compartment, a definition or a named flow. */
    public List<?> getAt(String name) {
        return ask(name.equals("time") || name.equals("date") ? "t" : name, () -> course().column(name));
    }

    public TableResult getTable() {
        return new TableResult(session, title(), rows());
    }

    public double value(String name, Object time) {
        return ask(name, () -> course().value(name, time(time)));
    }

    public double last(String name) {
        return ask(name, () -> course().last(name));
    }

    /** The compartments at the end, for another scenario to start from. */
    public StateResult last() {
        double end = simulation().inputs().time().to();
        return new StateResult(
                simulation().scenario(),
                ask("t", () -> course().trajectory().last().state(end)),
                false);
    }

    public double total(String flow) {
        Rows.flowPositions(simulation().inputs().flat(), flow);
        return ask(flow, () -> course().total(flow));
    }

    public Peak peak(String name) {
        return ask(name, () -> course().peak(name));
    }

    public double duration(Map<?, ?> options, String name) {
        if (options.size() != 1 || !(options.get("above") instanceof Number level)) {
            throw new SirException(Code.ARGUMENT, "duration needs a level", "write it as: duration('I', above: 0.001)");
        }
        return ask(name, () -> course().duration(name, level.doubleValue()));
    }

    public double duration(String name) {
        return duration(Map.of(), name);
    }

    public double rt(Object time) {
        return ask("t", () -> course().rt(time(time)));
    }

    public double getAttackRate() {
        return ask("t", () -> course().attackRate());
    }

    final double time(Object time) {
        return Times.of(time, simulation().scenario().calendar());
    }

    /** Checks the name, works the answer out unless the script is only being checked, and passes on any warnings. */
    final <T> T ask(String name, Supplier<T> answer) {
        RtSeries.requireKnown(simulation().inputs().flat(), name);
        return session.answer(answer, simulation()::warnings, Span.NONE);
    }

    final void passWarnings() {
        simulation().warnings().forEach(session::warn);
    }

    @Override
    @Internal
    public Table rows() {
        return ask("t", () -> shown(title()).table());
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return ask("t", () -> Summary.sheets(shown(title())));
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return RunPlots.OPTIONS;
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        return List.of(RunPlots.of(List.of(this), args, style));
    }
}
