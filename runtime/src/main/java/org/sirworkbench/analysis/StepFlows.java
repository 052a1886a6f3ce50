package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.GenericPoint;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.reproduction.EpidemicReading;
import org.sirworkbench.reproduction.Incidence;

/** The flows by which the cases of a stochastic run are counted in discrete time, where a model has none of its own. */
final class StepFlows {
    private static final double ROUNDING = 1e-9;

    private StepFlows() {}

    /**
     * Each route of infection, and the rest of the change in each infected compartment. A route counts the draw whose
     * mean is its rate, or else that rate. Empty in continuous time.
     */
    static List<Transition> of(FlatModel flat, EpidemicReading reading) {
        if (!flat.dynamics().isDiscrete() || reading.findInfection().isEmpty()) {
            return List.of();
        }
        GenericPoint means = new GenericPoint(reading.steady().flat(), 0);
        Map<Incidence.Route, Expr> routes = reading.incidence().cases();
        List<Transition> flows = new ArrayList<>();
        for (int ill : reading.infection().infected()) {
            Slot change = flat.derivatives().get(ill);
            BitSet read = flat.reads(List.of(change));
            List<Expr> cases = new ArrayList<>();
            routes.forEach((route, rate) -> {
                if (route.to() == ill) {
                    double expected = means.value(rate);
                    Expr count = flat.dynamics().random().stream()
                            .filter(draw -> read.get(draw.cell().index()))
                            .<Expr>map(Dynamics.RandomTerm::cell)
                            .filter(draw -> Math.abs(means.value(draw) - expected) < ROUNDING * Math.abs(expected))
                            .findFirst()
                            .orElse(rate);
                    cases.add(count);
                    flows.add(flow(route.from(), ill, count));
                }
            });
            flows.add(flow(ill, -1, Algebra.sum(cases).minus(change)));
        }
        return flows;
    }

    private static Transition flow(int from, int to, Expr count) {
        return new Transition(side(from), side(to), count, Optional.empty(), false, Span.NONE);
    }

    private static List<Transition.Part> side(int compartment) {
        return compartment < 0 ? List.of() : List.of(new Transition.Part(compartment, 1));
    }
}
