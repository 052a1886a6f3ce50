package org.sirworkbench.run;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The parts of a state that are still all but empty, as they began. Far along a line of patches, values pass through
 * hundreds of decades before they matter, and to follow each of them would take most of a run's steps. So until a part
 * first reaches a level, it is allowed the error that it would have at that level.
 */
public final class Unreached {
    private final double level;
    private final int[] parts;
    private int count;

    /** @param level 0 follows every part from the start */
    public Unreached(double level, double[] start) {
        this(
                level,
                IntStream.range(0, start.length)
                        .filter(i -> level > 0 && start[i] == 0)
                        .toArray());
    }

    private Unreached(double level, int[] parts) {
        this.level = level;
        this.parts = parts;
        count = parts.length;
    }

    public Unreached copy() {
        return new Unreached(level, Arrays.copyOf(parts, count));
    }

    public void see(double[] state) {
        for (int k = count - 1; k >= 0; k--) {
            if (Math.abs(state[parts[k]]) >= level) {
                parts[k] = parts[--count];
            }
        }
    }

    /** Adds to the errors that a relative tolerance allows. */
    public void allow(double relative, double[] allowed) {
        for (int k = 0; k < count; k++) {
            allowed[parts[k]] += relative * level;
        }
    }
}
