package org.sirworkbench.model;

import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;

/**
 * How a parameter or starting value is offered to the user.
 *
 * @param low NaN, with {@code high}, if only a label is given
 * @param step 0 if the window should choose
 * @param label empty if the name will do
 */
public record Slider(String name, double low, double high, double step, String label, Span at) {
    public boolean hasRange() {
        return !Double.isNaN(low);
    }

    void check(Diagnostics found) {
        if (hasRange() && !(low < high && Double.isFinite(high - low))) {
            found.error(
                    Code.ARGUMENT,
                    at,
                    "the slider for '" + name + "' has an empty or backward range",
                    "write the lower end first, as in 0..10");
        }
        if (!(step >= 0 && Double.isFinite(step))) {
            found.error(
                    Code.ARGUMENT,
                    at,
                    "the step of a slider must be a positive number",
                    "write, for example, step: 0.1");
        }
    }
}
