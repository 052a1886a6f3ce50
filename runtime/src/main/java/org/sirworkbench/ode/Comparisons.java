package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.model.Dynamics;

/** Finds when some comparisons change their answer inside a step. */
final class Comparisons {
    private final Readout levels;
    private final int count;

    /** @param levels from {@link #levels} */
    Comparisons(Dynamics dynamics, List<Expr> levels) {
        this.levels = new Readout(dynamics, levels);
        count = levels.size() / 2;
    }

    /** For each comparison: its two sides' difference, then its truth. */
    static List<Expr> levels(Stream<Call> comparisons) {
        return comparisons
                .<Expr>flatMap(call -> Stream.of(call.part(0).minus(call.part(1)), call))
                .toList();
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** The times of the changes, in no order. */
    DoubleStream changesIn(Step step) {
        DoubleStream.Builder times = DoubleStream.builder();
        for (int i = 0; i < count; i++) {
            int level = 2 * i;
            Arrays.stream(Scan.crossings(
                            step,
                            t -> levels.at(step, t).get(level),
                            t -> levels.at(step, t).get(level + 1) == 1))
                    .forEach(times);
        }
        return times.build();
    }
}
