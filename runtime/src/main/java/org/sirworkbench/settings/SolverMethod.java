package org.sirworkbench.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/** The methods that solve equations, with what the rest of the code needs to know of each. */
public enum SolverMethod {
    AUTO(1e-10),
    DP54(1e-10),
    DP853(1e-10),
    /** A multistep method's errors add up faster, so it needs a finer tolerance for the same five digits. */
    ADAMS(1e-12),
    /** Of order 4, it would take too many steps at 1e-10; and stiff problems damp their errors. */
    STIFF(1e-8),
    /** Its errors add up over more steps. It stands in for STIFF in a large model. */
    BDF(1e-9),
    RK4(Double.NaN),
    EULER(Double.NaN);

    private final double usualTolerance;

    SolverMethod(double usualTolerance) {
        this.usualTolerance = usualTolerance;
    }

    /** The method that a script names. */
    public static SolverMethod named(String word, Span at) {
        List<String> words = Arrays.stream(values()).map(SolverMethod::toString).toList();
        if (!words.contains(word)) {
            throw new SirException(
                    Code.METHOD,
                    at,
                    "there is no solver called '" + word + "'",
                    Spelling.suggest(word, words, "the solvers are"));
        }
        return values()[words.indexOf(word)];
    }

    /** The relative tolerance unless the scenario sets one; NaN for a fixed step. */
    public double usualTolerance() {
        return usualTolerance;
    }

    public boolean isFixedStep() {
        return Double.isNaN(usualTolerance);
    }

    /** Whether a batch may use its own Dormand–Prince 5(4), or stiff method, in place of this. */
    public boolean allowsLanes() {
        return this == AUTO || this == DP54 || this == STIFF;
    }

    /** Its name in scripts. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
