package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.model.Dependence;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.TimeSpan;

/**
 * Finds where a condition on the state, such as {@code I > 100 && I < 105} in an equation, comes and goes inside one
 * step. Error control notices one switch, but can miss a pair of them altogether.
 */
final class Slits {
    private static final int MOST_COMPARISONS = 200;
    /** Steps shorter than this share of the run are those of a solver that is already held at a switch. */
    private static final double SHORT = 1e-5;

    private static final double SAME = 1e-7;

    /** For each comparison: its two sides' difference, then its truth. */
    private final Readout levels;

    private final int comparisons;
    private final double shortest;

    private record Watched(List<Expr> levels) {
        static Watched of(Dynamics dynamics) {
            return new Watched(
                    dynamics
                            .needed(Stream.concat(dynamics.derivatives().stream(), dynamics.counted().stream())
                                    .toList())
                            .stream()
                            .flatMap(line -> line.value().find(Call.class).stream())
                            .filter(call -> call.op().isComparison() && dynamics.dependence(call) == Dependence.STATE)
                            .distinct()
                            .limit(MOST_COMPARISONS)
                            .<Expr>flatMap(call -> Stream.of(call.part(0).minus(call.part(1)), call))
                            .toList());
        }
    }

    Slits(Dynamics dynamics, TimeSpan time) {
        List<Expr> watched = dynamics.derived(Watched.class, Watched::of).levels();
        levels = new Readout(dynamics, watched);
        comparisons = watched.size() / 2;
        shortest = SHORT * (time.to() - time.from());
    }

    /** The time midway between the first two switches in a step; NaN if it has fewer. */
    double firstIn(Step step) {
        double length = step.to() - step.from();
        if (comparisons == 0 || step.shape() != Step.Shape.SMOOTH || length < shortest) {
            return Double.NaN;
        }
        double[] times = IntStream.range(0, comparisons)
                .boxed()
                .flatMapToDouble(i -> Arrays.stream(Scan.crossings(
                        step,
                        t -> levels.at(step, t).get(2 * i),
                        t -> levels.at(step, t).get(2 * i + 1) == 1)))
                .sorted()
                .toArray();
        return Arrays.stream(times)
                .filter(t -> t - times[0] > SAME * length)
                .map(t -> (times[0] + t) / 2)
                .findFirst()
                .orElse(Double.NaN);
    }
}
