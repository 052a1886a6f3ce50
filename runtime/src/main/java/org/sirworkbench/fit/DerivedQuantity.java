package org.sirworkbench.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.BatchSolver;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.observation.ObservationModel;

/**
 * A number that follows from the unknowns: a {@link Formula}, checked against a model. It is shared between threads.
 */
@SuppressWarnings("serial")
final class DerivedQuantity implements Serializable {
    /** Before the name of an unknown, for its value as estimated, whatever the run then does to it. */
    private static final String ESTIMATED = "estimated ";

    final Formula formula;

    private final ObservationModel model;
    /** With the unknowns and the measures as parameters. */
    private final Inputs inputs;

    private final Expr value;

    DerivedQuantity(Formula formula, ObservationModel model) {
        this.formula = formula;
        this.model = model;
        formula.measures().forEach(measure -> measure.check(model.inputs()));
        Expr renamed = renamed(formula.value());
        ScenarioBuilder builder = model.inputs().scenario().derive().watch(renamed, Map.of());
        Stream.concat(
                        formula.measures().stream().map(Measure::name),
                        renamed.find(Expr.Name.class).stream()
                                .map(Expr.Name::name)
                                .filter(name -> name.startsWith(ESTIMATED)))
                .distinct()
                .forEach(name -> builder.param(name, 1));
        inputs = Inputs.of(builder.build());
        FlatModel flat = inputs.flat();
        value = beforeInterventions(flat.watched().get(flat.watched().size() - 1));
        if (flat.dependence(value) != Dependence.CONSTANT) {
            throw new SirException(
                    Code.FIT,
                    formula.at(),
                    "'" + formula.name() + "' must be one number, but this changes during the run",
                    "use unknowns, parameters and measures, such as value('I', 30), last('R'), total('infections') or r0");
        }
    }

    /** For each point, given as the values of the unknowns; NaN where a measure cannot be taken. */
    double[] at(double[][] points) {
        List<String> names = model.names();
        Design design = Design.of(names, points);
        double[][] measured = Measure.ofEach(formula.measures(), model.inputs(), design);
        FlatModel flat = inputs.flat();
        double[] values = new double[points.length];
        Arrays.setAll(values, point -> {
            double[] cells =
                    BatchSolver.inputs(inputs, names, design.values(), point).started();
            for (int i = 0; i < names.size(); i++) {
                for (Slot slot : flat.cellsOf(ESTIMATED + names.get(i))) {
                    cells[slot.index()] = points[point][i];
                }
            }
            for (int m = 0; m < measured.length; m++) {
                cells[flat.firstCell(formula.measures().get(m).name()).index()] = measured[m][point];
            }
            flat.evaluate(cells);
            return Evaluator.value(value, cells);
        });
        return values;
    }

    private Expr renamed(Expr expr) {
        return expr instanceof Expr.Name name
                        && name.indices().isEmpty()
                        && model.names().contains(name.name())
                ? name.renamed(ESTIMATED + name.name())
                : expr.map(this::renamed);
    }

    private Expr beforeInterventions(Expr expr) {
        if (expr instanceof Slot slot) {
            Slot own = inputs.flat().own(slot);
            return inputs.flat().dependence(own) == Dependence.JUMPS
                    ? inputs.flat()
                            .definition(own)
                            .map(this::beforeInterventions)
                            .orElse(own)
                    : own;
        }
        return expr.map(this::beforeInterventions);
    }
}
