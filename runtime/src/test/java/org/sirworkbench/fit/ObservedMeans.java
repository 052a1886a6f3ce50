package org.sirworkbench.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;

/** Lets tests in other packages see what a fit compares with its data. */
public final class ObservedMeans {
    private ObservedMeans() {}

    /** The mean of an observation at each row but the first, with one unknown at this value. */
    public static double[] of(Scenario scenario, Expr mean, String unknown, double value) {
        double[] rows = scenario.time().rows();
        double[] times = Arrays.copyOfRange(rows, 1, rows.length);
        Data data = Data.of(
                "",
                TimeColumn.of("time", times, false, Optional.empty()),
                new Table(List.of(Column.of("seen", new double[times.length]))));
        Problem problem = new Problem(
                scenario,
                data,
                List.of(Unknown.between(unknown, value / 2, 2 * value, Span.NONE)),
                List.of(new Observation("seen", Family.LEAST_SQUARES, List.of(mean), Span.NONE)));
        return new Predictor(problem, times, problem.intervalStarts(times)).predict(new double[][] {{value}})[0];
    }
}
