package org.sirworkbench.explorer;

import java.util.List;
import org.sirworkbench.analysis.Inputs;

/**
 * One number that the user can move.
 *
 * @param key its name in an {@link ExplorerState}
 * @param name the parameter or compartment
 * @param isFactor whether it multiplies values that differ by group
 * @param moves the positions of the scenarios that share it
 */
public record Control(
        String key,
        String name,
        String label,
        Role role,
        boolean isFactor,
        List<Integer> moves,
        double value,
        Track track) {
    /** What a control changes. */
    public enum Role {
        PARAMETER("Parameters"),
        START("Starting values"),
        TIME("Time");

        public final String heading;

        Role(String heading) {
            this.heading = heading;
        }
    }

    Inputs set(Inputs inputs, double moved) {
        return role == Role.TIME
                ? inputs.until(moved)
                : isFactor ? inputs.scaled(name, moved) : inputs.with(name, moved);
    }
}
