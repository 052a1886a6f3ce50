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
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.FlowGraph;
import org.sirworkbench.model.StateLayout;
import org.sirworkbench.model.Transition;
import org.sirworkbench.model.Variable;
import org.sirworkbench.ode.Regime;
import org.sirworkbench.ode.Step;

/**
 * Watches a run for people who flow backward or fall below zero, which is what a slip of a sign leads to. Equations may
 * be about anything, so they are watched only if they have an S and an I.
 */
final class Signs implements Consumer<Step> {

    /** A loose tolerance can leave a value below zero by this share of the largest. */
    private static final double ROUNDING = 1e-4;

    /** Less than this is zero even where all values are small. */
    private static final double NOBODY = 1e-9;


    private final Dynamics dynamics;
    private final List<Transition> flows;
    private final int[] people;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private Regime regime;

    private double largest;

    Signs(Dynamics dynamics, Supplier<FlowGraph> graph) {
        this.dynamics = dynamics;
        boolean epidemic = dynamics.hints().compartments().containsAll(List.of("S", "I"));
        people = IntStream.range(0, epidemic ? dynamics.compartments().size() : 0)
                .filter(i -> !dynamics.hasFlows(i)
                        && Character.isUpperCase(dynamics.compartment(i).name().charAt(0)))
                .toArray();
        flows = people.length > 0 && graph.get().refusal().isEmpty()
                ? graph.get().flows("")
                : dynamics.writtenFlows();
    }

    @Override
    public void accept(Step step) {
        double[] state = step.state(step.to());
        if (warnings.isEmpty() && regime != step.regime() && !flows.isEmpty()) {
            regime = step.regime();
            backward(step, state);
        }
        for (int i : people) {
            largest = Math.max(largest, state[i]);
            if (state[i] < -ROUNDING * largest - NOBODY && warnings.isEmpty()) {
                Variable compartment = dynamics.compartment(i);
                warnings.add(
                        Diagnostic.warning(Code.NEGATIVE, 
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
        double[] memory = regime.memory().clone();
        memory[0] = regime.inside(step.to());
        for (int i = 0; i < dynamics.compartments().size(); i++) {
            memory[StateLayout.cell(i)] = Math.max(0, state[i]);
        }
        dynamics.evaluate(memory);
        flows.stream()
                .filter(flow -> Evaluator.valueOrNaN(flow.rate(), memory) < 0 && !isBalance(flow.rate()))
                .findFirst()
                .ifPresent(flow -> warnings.add(Diagnostic.warning(Code.NEGATIVE, 
                        flow.at(),
                        "the flow from " + end(flow.from()) + " to " + end(flow.to()) + " runs backward from t = "
                                + Numbers.brief(step.from()) + ": its rate is negative",
                        "look for a negative parameter, or a share written as a percentage (30 for 0.3)")));
    }

    private String end(List<Transition.Part> side) {
        return side.isEmpty()
                ? "outside"
                : dynamics.compartment(side.get(0).compartment()).name();
    }

    /** A net flow, such as m*(A - B) or a*sin(t), is meant to go both ways. */
    private boolean isBalance(Expr rate) {
        if (dynamics.dependence(rate).isSteady()) {
            return false;
        } else if (rate instanceof Slot slot) {
            return dynamics.definition(slot).filter(this::isBalance).isPresent();
        }
        return (rate instanceof Call call
                        && List.of(Op.SUB, Op.NEG, Op.SIN, Op.COS, Op.LOG).contains(call.op()))
                || rate.parts().stream().anyMatch(this::isBalance);
    }
}
