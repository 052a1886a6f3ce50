package org.sirworkbench.ode;

import org.sirworkbench.diagnostic.Numbers;

/** The largest value of something and the time at which it has it. */
public record Peak(double value, double time) {
    @Override
    public String toString() {
        return Numbers.brief(value) + " at time " + Numbers.brief(time);
    }
}
