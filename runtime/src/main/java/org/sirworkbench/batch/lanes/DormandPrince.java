package org.sirworkbench.batch.lanes;

/**
 * The coefficients of Dormand and Prince's method 5(4), and its curve through a step (Hairer, Nørsett and Wanner,
 * Solving Ordinary Differential Equations I, II.5 and II.6).
 */
final class DormandPrince {
    static final int LAST = 6;
    static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};

    /** For each stage, the weights of the stages before it. The last row is the step itself. */
    static final double[][] WEIGHTS = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };

    static final double[] ERROR = {71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };

    /** The weights of the curve's last coefficient. */
    static final double[] DENSE = {
        -12715105075.0 / 11282082432.0,
        0,
        87487479700.0 / 32700410799.0,
        -10690763975.0 / 1880347072.0,
        701980252875.0 / 199316789632.0,
        -1453857185.0 / 822651844.0,
        69997945.0 / 29380423.0
    };

    private DormandPrince() {}

    /** The state at a share of the step, from five coefficients for each part. */
    static void interpolate(double[] c, double s, double[] state) {
        interpolate(c, s, state, 0, 1);
    }

    /** The same, written from one place in an array with a stride between the parts. */
    static void interpolate(double[] c, double s, double[] into, int first, int stride) {
        double rest = 1 - s;
        // Asking "not equal" keeps HotSpot from unrolling a loop that has only a few turns.
        for (int at = 0, place = first; at != c.length; at += 5, place += stride) {
            into[place] = c[at] + s * (c[at + 1] + rest * (c[at + 2] + s * (c[at + 3] + rest * c[at + 4])));
        }
    }
}
