package org.sirworkbench.generated;

import java.util.Arrays;
import java.util.List;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.flat.FlatModel;

/** The symbolic Jacobian against central differences of the interpreter, wherever no switch lies between. */
final class JacobianTwin {
    private JacobianTwin() {}

    static void check(Recipe recipe) {
        Recipe calm = recipe.withInterventions(List.of()).pruned();
        Inputs inputs = Inputs.of(calm.scenario().build());
        FlatModel flat = inputs.flat();
        PlainEquations model = new PlainEquations(calm);
        List<Integer> order = flat.compartments().stream()
                .map(slot -> flat.variable(slot))
                .map(cell -> model.positions.get(cell.baseName()
                        + cell.groups().stream()
                                .map(group -> calm.groups().indexOf(group.label()))
                                .toList()))
                .toList();
        double[] start = model.start();
        Linearisation.Jacobian slopes =
                new Linearisation(inputs.compiled(), flat.derivatives(), factor -> false).point();
        slopes.frame().enter(inputs.started(), 0);
        double[] column = new double[order.size()];
        for (double t : new double[] {1.2345, 5.4321}) {
            slopes.frame().run(t, order.stream().mapToDouble(i -> start[i]).toArray());
            for (int cell = 1; cell <= order.size(); cell++) {
                slopes.column(cell, column);
                double[] differences = differences(model, t, start, order.get(cell - 1));
                for (int i = 0; i < column.length && differences != null; i++) {
                    Twins.near(
                            "slope " + i + " by " + cell,
                            column[i],
                            differences[order.get(i)],
                            1e-6 + 1e-5 * Math.abs(column[i]));
                }
            }
        }
    }

    private static double[] differences(PlainEquations model, double t, double[] state, int part) {
        double step = 1e-3;
        double[] moved = state.clone();
        moved[part] = state[part] + step;
        double[] above = model.rates(t, moved);
        long signature = model.signature;
        moved[part] = state[part] - step;
        double[] below = model.rates(t, moved);
        Arrays.setAll(above, i -> (above[i] - below[i]) / (2 * step));
        return signature == model.signature ? above : null;
    }
}
