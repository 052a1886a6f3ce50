package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/**
 * Watches a run for people who flow backward or fall below zero, which is what a slip of a sign leads to. Equations may
 * be about anything, so they are watched only if they have an S and an I.
 */
final class SignCheck implements Consumer<Step> {

    /** A loose tolerance can leave a value below zero by this share of the largest. */
    private static final double ROUNDING = 1e-4;

    /** Less than this is zero even where all values are small. */
    private static final double NOBODY = 1e-9;

    private final FlatModel flat;
    private final List<Transition> flows;
    private final int[] people;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private Segment segment;

    private double largest;

    SignCheck(FlatModel flat, Supplier<FlowGraph> graph) {
        this.flat = flat;
        boolean epidemic = flat.hints().compartments().containsAll(List.of("S", "I"));
        people = IntStream.range(0, epidemic ? flat.compartments().size() : 0)
                .filter(i -> !flat.hasFlows(i)
                        && !flat.dynamics().continuous().contains(i)
                        && Character.isUpperCase(flat.compartment(i).name().charAt(0)))
                .toArray();
        flows = people.length > 0 && graph.get().refusal().isEmpty()
                ? graph.get().flows("")
                : flat.writtenFlows();
    }

    @Override
    public void accept(Step step) {
        double[] state = step.state(step.to());
        if (warnings.isEmpty() && segment != step.segment() && !flows.isEmpty()) {
            segment = step.segment();
            backward(step, state);
        }
        for (int i : people) {
            largest = Math.max(largest, state[i]);
            if (state[i] < -ROUNDING * largest - NOBODY && warnings.isEmpty()) {
                Variable compartment = flat.compartment(i);
                warnings.add(
                        Diagnostic.warning(
                                Code.NEGATIVE,
                                compartment.at(),
                                compartment.name() + " is below zero at t = " + Numbers.brief(step.to()),
                                "if it counts people, check the signs in its equation, and that what leaves it stops when it is empty"));
            }
        }
    }

    List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    private void backward(Step step, double[] state) {
        double[] cells = segment.cells().clone();
        cells[0] = segment.inside(step.to());
        for (int i = 0; i < flat.compartments().size(); i++) {
            cells[StateLayout.cell(i)] = Math.max(0, state[i]);
        }
        flat.evaluate(cells);
        flows.stream()
                .filter(flow ->
                        Evaluator.valueOrNaN(flow.rate(), cells) < 0 && !isBalance(flow.rate()) && !isNetGrowth(flow))
                .findFirst()
                .ifPresent(flow -> warnings.add(Diagnostic.warning(
                        Code.NEGATIVE,
                        flow.at(),
                        "the flow from " + end(flow.from()) + " to " + end(flow.to()) + " runs backward from t = "
                                + Numbers.brief(step.from()) + ": its rate is negative",
                        "look for a negative parameter, or a share written as a percentage (30 for 0.3)")));
    }

    private String end(List<Transition.Part> side) {
        return side.isEmpty()
                ? "outside"
                : flat.compartment(side.get(0).compartment()).name();
    }

    /** A gain in proportion to its own target, as r*X, is a loss where r is negative. */
    private boolean isNetGrowth(Transition flow) {
        return flow.from().isEmpty()
                && flow.targets().stream()
                        .anyMatch(target -> !flat.hasFlows(target)
                                && flow.rate().find(Slot.class).stream()
                                        .filter(slot -> !flat.dependence(slot).isSteady())
                                        .toList()
                                        .equals(List.of(flat.compartments().get(target))));
    }

    /** A net flow, such as m*(A - B) or a*sin(t), is meant to go both ways. */
    private boolean isBalance(Expr rate) {
        if (flat.dependence(rate).isSteady()) {
            return false;
        } else if (rate instanceof Slot slot) {
            return flat.definition(slot).filter(this::isBalance).isPresent();
        }
        return (rate instanceof Call call
                        && List.of(Op.SUB, Op.NEG, Op.SIN, Op.COS, Op.LOG).contains(call.op()))
                || rate.parts().stream().anyMatch(this::isBalance);
    }
}
