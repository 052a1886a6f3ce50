package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.diagnostic.Cancellation;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.FlowGraph;
import org.sirworkbench.model.Transition;
import org.sirworkbench.model.Vanishing;

/**
 * Reproduction numbers as the spectral radius of F V⁻¹ (van den Driessche and Watmough 2002). In each rate, the factors
 * that do not vanish with the infection, such as S/N, are held at their values; so for SIR, Rt is R0 S/N.
 */
final class NextGeneration {
    private static final double JUST_ABOVE = 1e-150;

    private final int[] infected;
    /** Whether a rate has a corner, as max(I, 0) has, where the slope at 0 must be taken from above. */
    private final boolean cornered;

    private final Linearisation slopes;

    private NextGeneration(Dynamics dynamics) {
        Infection infection = Infection.of(dynamics);
        infected = infection.infected();
        Map<Integer, List<Expr>> arrivals = new HashMap<>();
        Map<Integer, List<Expr>> others = new HashMap<>();
        Set<Transition> infections = Collections.newSetFromMap(new IdentityHashMap<>());
        infections.addAll(infection.infections());
        for (Transition flow : FlowGraph.of(dynamics).flows("R0")) {
            for (Transition.Part change : flow.changes()) {
                (infections.contains(flow) ? arrivals : others)
                        .computeIfAbsent(change.compartment(), key -> new ArrayList<>())
                        .add(Algebra.multiply(Expr.number(change.count()), flow.rate()));
            }
        }
        List<Expr> outputs = Stream.of(arrivals, others)
                .flatMap(terms -> Arrays.stream(infected).mapToObj(i -> Algebra.sum(terms.getOrDefault(i, List.of()))))
                .toList();
        cornered = dynamics.needed(dynamics.derivatives()).stream()
                .flatMap(line -> line.value().find(Expr.Call.class).stream())
                .anyMatch(call -> (call.op().isComparison() || call.op() == Op.MAX || call.op() == Op.MIN)
                        && !dynamics.dependence(call).isSteady());
        slopes = new Linearisation(dynamics, outputs, new Vanishing(dynamics, infection::isInfected));
    }

    static NextGeneration of(Dynamics dynamics) {
        return dynamics.derived(NextGeneration.class, NextGeneration::new);
    }

    double r0(Baseline baseline, Consumer<Diagnostic> warn) {
        return radius(baseline.memory, baseline.time(), DiseaseFree.state(baseline, warn));
    }

    double radius(double[] memory, double t, double[] state) {
        Linearisation.Point point = slopes.point();
        point.frame().enter(memory, t);
        double[] above = state.clone();
        Arrays.stream(infected).filter(i -> cornered && state[i] == 0).forEach(i -> above[i] = JUST_ABOVE);
        point.frame().run(t, above);
        int n = infected.length;
        SparseColumns arrivals = new SparseColumns(n);
        SparseColumns passages = new SparseColumns(n);
        double[] column = new double[2 * n];
        for (int j = 0; j < n; j++) {
            Cancellation.check();
            point.column(infected[j] + 1, column);
            if (!Arrays.stream(column).allMatch(slope -> Math.abs(slope) < 1e12)) {
                throw new SirException(
                        "R0 cannot be worked out: the rates have no finite slope where there is no infection",
                        "check that each population starts above 0, or give the state in the model, as in: diseaseFree S: 1000");
            }
            arrivals.set(j, column, 0, 1);
            passages.set(j, column, n, -1);
        }
        return SpectralRadius.of(arrivals, passages);
    }
}
