package org.sirworkbench.batch;

import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Printer;

/**
 * A formula of measures and parameters.
 *
 * @param value it reads each measure and each aggregate by its name
 * @param aggregates if it has any, it is one number for all the stochastic runs at a point, and not one for each
 */
public record Outcome(String name, Expr value, List<Measure> measures, List<Aggregate> aggregates, Span at) {
    public boolean isAggregate() {
        return !aggregates.isEmpty();
    }

    /** Whether it differs from one stochastic run to the next. */
    public boolean isOfOneRun() {
        return measures.stream()
                .anyMatch(measure ->
                        !measure.isOfEquations() && value.find(Expr.Name.class).contains(Expr.name(measure.name())));
    }

    /** Its mean over stochastic runs, if it is of one run. */
    public Outcome averaged() {
        if (!isOfOneRun()) {
            return this;
        }
        Aggregate mean =
                new Aggregate("mean(" + Printer.print(value) + ")", Aggregate.Reduction.MEAN, value, Double.NaN);
        return new Outcome(name, Expr.name(mean.name()), measures, List.of(mean), at);
    }

    public Outcome minus(Outcome other) {
        return new Outcome(
                name,
                value.minus(other.value),
                Stream.concat(measures.stream(), other.measures.stream())
                        .distinct()
                        .toList(),
                Stream.concat(aggregates.stream(), other.aggregates.stream())
                        .distinct()
                        .toList(),
                at);
    }

    /** The formula as it would be written. */
    public String text() {
        return Printer.print(value);
    }
}
