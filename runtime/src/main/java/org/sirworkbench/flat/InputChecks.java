package org.sirworkbench.flat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;

/** The checks on the numbers with which one run starts. */
public final class InputChecks {

    /** Shares that sum to 1 within this were meant to. */
    private static final double ROUNDING = 1e-9;

    private InputChecks() {}

    /** Throws what is wrong with the parameters, starting values and times in the cells. */
    public static void require(FlatModel flat, double[] cells) {
        List<Diagnostic> faults = faults(flat, cells);
        if (!faults.isEmpty()) {
            throw new SirException(faults);
        }
    }

    /** What is wrong with the parameters, starting values and times in {@code cells}. */
    public static List<Diagnostic> faults(FlatModel flat, double[] cells) {
        List<Diagnostic> faults = new ArrayList<>(0);
        for (Variable variable : flat.variables()) {
            double value = cells[variable.slot().index()];
            if (!Double.isFinite(value)
                    && (variable.kind() == Variable.Kind.PARAMETER || variable.kind() == Variable.Kind.START)
                    && (Double.isNaN(value) || !flat.parts().changes().times().contains(variable.slot()))) {
                String what = flat.start().given().contains(variable.slot())
                        ? "the starting value of " + variable.name()
                        : "'" + variable.name() + "'";
                return List.of(Diagnostic.error(
                        Code.BAD_VALUE,
                        variable.at(),
                        what + " is " + value + ", not a usable number",
                        "look for a division by zero or a missing value"));
            }
        }
        double total = 0;
        for (int i = 0; i < flat.start().given().size(); i++) {
            Slot given = flat.start().given().get(i);
            total += cells[given.index()];
            if (cells[given.index()] < 0 && flat.hasFlows(i)) {
                faults.add(Diagnostic.error(
                        Code.BAD_VALUE,
                        flat.variable(given).at(),
                        given.name() + " starts at " + Numbers.brief(cells[given.index()])
                                + ", but a compartment cannot be negative",
                        "give it a starting value of 0 or more"));
            }
        }
        if (total <= 0 && flat.start().normalized().isPresent()) {
            faults.add(Diagnostic.error(
                    Code.BAD_VALUE,
                    flat.start().normalized().get(),
                    "the starting values sum to " + Numbers.brief(total) + ", so they cannot be scaled to 1",
                    "give a compartment a starting value above 0"));
        }
        for (Requirement requirement : flat.start().requirements()) {
            requirement.check(cells).ifPresent(faults::add);
        }
        return faults;
    }

    /** The warning that {@code normalize()} had work to do. */
    public static Optional<Diagnostic> normalising(FlatModel flat, double[] cells) {
        double total = flat.start().given().stream()
                .mapToDouble(slot -> cells[slot.index()])
                .sum();
        return flat.start()
                .normalized()
                .filter(at -> Math.abs(total - 1) > ROUNDING)
                .map(at -> Diagnostic.warning(
                        Code.NORMALISED,
                        at,
                        "the starting values sum to " + Numbers.rounded(total, 10) + ", not 1",
                        "each has been divided by that sum"));
    }
}
