package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.List;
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

    private final Comparisons comparisons;
    private final double shortest;

    private record Watched(List<Expr> levels) {
        static Watched of(Dynamics dynamics) {
            return new Watched(Comparisons.levels(
                    dynamics
                            .needed(Stream.concat(dynamics.derivatives().stream(), dynamics.counted().stream())
                                    .toList())
                            .stream()
                            .flatMap(line -> line.value().find(Call.class).stream())
                            .filter(call -> call.op().isComparison() && dynamics.dependence(call) == Dependence.STATE)
                            .distinct()
                            .limit(MOST_COMPARISONS)));
        }
    }

    Slits(Dynamics dynamics, TimeSpan time) {
        comparisons = new Comparisons(
                dynamics, dynamics.derived(Watched.class, Watched::of).levels());
        shortest = SHORT * (time.to() - time.from());
    }

    /** The time midway between the first two switches in a step; NaN if it has fewer. */
    double firstIn(Step step) {
        double length = step.to() - step.from();
        if (comparisons.isEmpty() || step.shape() != Step.Shape.SMOOTH || length < shortest) {
            return Double.NaN;
        }
        double[] times = comparisons.changesIn(step).sorted().toArray();
        return Arrays.stream(times)
                .filter(t -> t - times[0] > SAME * length)
                .map(t -> (times[0] + t) / 2)
                .findFirst()
                .orElse(Double.NaN);
    }
}
