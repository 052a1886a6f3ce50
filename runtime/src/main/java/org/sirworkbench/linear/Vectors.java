package org.sirworkbench.linear;

/** Sums of long vectors, in loops short enough for HotSpot to vectorise. */
public final class Vectors {
    private Vectors() {}

    /** Adds the first vectors, each times its weight and a common factor. Those of weight 0 are not read. */
    public static void add(double factor, double[] weights, double[][] vectors, double[] into) {
        int held = -1;
        for (int k = 0; k < weights.length; k++) {
            if (weights[k] != 0 && held < 0) {
                held = k;
            } else if (weights[k] != 0) {
                add(factor * weights[held], vectors[held], factor * weights[k], vectors[k], into);
                held = -1;
            }
        }
        if (held >= 0) {
            add(factor * weights[held], vectors[held], 0, vectors[held], into);
        }
    }

    /** The largest gap between two vectors, as a share of what each part is allowed; NaN if any is. */
    public static double largestShare(double[] a, double[] b, double[] allowed) {
        double largest = 0;
        for (int i = 0; i < allowed.length; i++) {
            double gap = Math.abs(a[i] - b[i]);
            if (!(gap <= largest * allowed[i])) {
                largest = Math.max(largest, gap / allowed[i]);
            }
        }
        return largest;
    }

    private static void add(double a, double[] x, double b, double[] y, double[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] += a * x[i] + b * y[i];
        }
    }
}
