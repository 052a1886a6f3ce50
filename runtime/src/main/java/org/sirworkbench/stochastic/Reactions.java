package org.sirworkbench.stochastic;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.compile.EventLoop;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.EventPlan;
import org.sirworkbench.work.Lazy;

/** The flows of a scenario as events that move whole people. */
public final class Reactions {
    final EventPlan events;
    final FlatModel flat;
    final List<Transition> flows;
    final List<Expr> rates;
    final Routine routine;
    /** For each flow, the cells that it changes and by how much. */
    final int[][] cells;

    final double[][] amounts;
    /** For each flow, where a run's state holds its count; -1 if it has no name. */
    final int[] counted;
    /** Whether any rate varies with time between two stops. */
    final boolean timed;

    /** The direct method as generated code, if the model suits it. */
    final Optional<EventLoop> loop;

    final Lazy<EulerMultinomial.Exits> exits = new Lazy<>(() -> EulerMultinomial.Exits.of(this));
    final Lazy<ThinningMethod.Formulas> formulas = new Lazy<>(() -> ThinningMethod.Formulas.of(this));

    public Reactions(EventPlan events, FlowGraph graph) {
        this.events = events;
        flat = events.compiled().flat();
        flows = graph.events();
        rates = flows.stream().map(Transition::rate).toList();
        routine = events.compiled().regrouped(rates);
        cells = flows.stream()
                .map(flow -> flow.changes().stream()
                        .mapToInt(part -> StateLayout.cell(part.compartment()))
                        .toArray())
                .toArray(int[][]::new);
        amounts = flows.stream()
                .map(flow -> flow.changes().stream()
                        .mapToDouble(Transition.Part::count)
                        .toArray())
                .toArray(double[][]::new);
        counted = flows.stream()
                .mapToInt(
                        flow -> flow.column().map(flat.layout()::countPosition).orElse(-1))
                .toArray();
        timed = flat.flowsWithTime(rates);
        loop = events.compiled().backend().eventLoop(routine, cells, amounts);
    }

    /** The flows, in the order in which a run counts them. */
    public List<Transition> flows() {
        return flows;
    }

    /** The error for a flow whose rate is negative or no number. */
    SirException badRate(int flow, Segment segment, double t, double[] state, double rate) {
        RunFaults faults = new RunFaults(flat, segment, t, state);
        if (!Double.isFinite(rate)) {
            return faults.notANumber(Stream.concat(Stream.of(rates.get(flow)), flat.derivatives().stream())
                    .toList());
        }
        return new SirException(
                Code.NOT_EVENTS,
                flows.get(flow).at(),
                "the rate " + Printer.print(formula(flow)) + " is " + Numbers.brief(rate) + faults.when()
                        + ", but a stochastic flow cannot run backward",
                "write one flow for each direction, each with a rate that is never negative");
    }

    /** The error for a flow that has a rate although its source is empty. */
    SirException drained(int flow, int cell, double t) {
        String name = flat.compartment(StateLayout.compartment(cell)).name();
        return new SirException(
                Code.DRAINED,
                flows.get(flow).at(),
                "the flow with rate " + Printer.print(formula(flow)) + " drains " + name + " below zero at t = "
                        + Numbers.brief(t),
                "its rate must be 0 when " + name + " holds too few: make it proportional to " + name + " (for pairs, "
                        + name + "*(" + name + " - 1))");
    }

    private Expr formula(int flow) {
        return rates.get(flow) instanceof Slot slot ? flat.definition(slot).orElse(slot) : rates.get(flow);
    }
}
