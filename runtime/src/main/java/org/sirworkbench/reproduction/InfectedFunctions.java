package org.sirworkbench.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.work.Lazy;

/**
 * The functions of the infected that carry an infection, such as {@code 1 - exp(-k*I)}. Rt counts cases for each case,
 * so a function's slopes are those of its chord from no infection, and not of its tangent.
 */
final class InfectedFunctions {
    /** A chord and a tangent that differ by less than this share of the function, or of 1, differ by rounding. */
    private static final double ROUNDING = 1e-14;

    private final Transmission transmission;
    private final List<Expr> functions = new ArrayList<>();
    /** For each infected compartment, the place in V of its slope in each function that reads it. */
    private final Map<Integer, Map<Integer, Integer>> places = new TreeMap<>();

    private final Lazy<Linearisation> linearisation;

    InfectedFunctions(Transmission transmission) {
        this.transmission = transmission;
        Network network = transmission.network;
        linearisation = new Lazy<>(() -> new Linearisation(
                network.compiled,
                functions,
                part -> network.support.carriers(part).intersects(transmission.infectedKinds)));
    }

    void add(Expr function, IntUnaryOperator placeOf) {
        transmission.network.flat.reads(List.of(function)).stream()
                .map(StateLayout::compartment)
                .filter(transmission::isInfected)
                .forEach(i ->
                        places.computeIfAbsent(i, key -> new TreeMap<>()).put(functions.size(), placeOf.applyAsInt(i)));
        functions.add(function);
    }

    void subtractSlopes(double[] cells, double[] v) {
        if (functions.isEmpty()) {
            return;
        }
        double[] healthy = cells.clone();
        transmission.infected.stream().forEach(i -> healthy[StateLayout.cell(i)] = NextGeneration.JUST_ABOVE);
        Linearised here = new Linearised(cells, cells, v.length);
        Linearised empty = Arrays.equals(cells, healthy) ? here : new Linearised(healthy, cells, v.length);
        places.values()
                .forEach(own -> own.forEach((function, place) -> {
                    double rise = here.values[function] - empty.values[function];
                    boolean bent = Math.abs(rise - here.rises[function])
                            > ROUNDING * Math.max(1, Math.abs(here.values[function]));
                    // The compartments keep the weights that they have when few are infected.
                    Linearised weights = bent && empty.rises[function] > 0 ? empty : here;
                    v[place] -= weights.slopes[place]
                            * (bent && weights.rises[function] != 0 ? rise / weights.rises[function] : 1);
                }));
    }

    /** The functions and their slopes at one state. */
    private final class Linearised {
        final double[] values;
        final double[] slopes;
        /** What those slopes would make of the infected of another state. */
        final double[] rises = new double[functions.size()];

        Linearised(double[] at, double[] infected, int size) {
            double[] cells = at.clone();
            transmission.network.flat.evaluate(cells);
            values = functions.stream()
                    .mapToDouble(function -> Evaluator.value(function, cells))
                    .toArray();
            slopes = new double[size];
            Linearisation.Jacobian point = linearisation.get().point();
            point.frame().enter(at, at[StateLayout.TIME]);
            point.frame().run();
            double[] column = new double[functions.size()];
            places.forEach((compartment, own) -> {
                point.column(StateLayout.cell(compartment), column);
                own.forEach((function, place) -> {
                    slopes[place] = column[function];
                    rises[function] += column[function] * infected[StateLayout.cell(compartment)];
                });
            });
        }
    }
}
