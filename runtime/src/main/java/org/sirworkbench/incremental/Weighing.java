package org.sirworkbench.incremental;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.sirworkbench.incremental.WeightedSum.PlacedSum;
import org.sirworkbench.incremental.WeightedSum.Weights;

/** The weights of some sums in one frame. They are looked up again only when a parameter that they read has changed. */
public final class Weighing {
    private final List<PlacedSum> sums;
    private final int[] parameters;
    private double[] given;
    private Weights[] weights;

    private Weighing(List<PlacedSum> sums, int[] parameters) {
        this.sums = sums;
        this.parameters = parameters;
    }

    /** Makes one for each frame. */
    public static Supplier<Weighing> of(List<PlacedSum> sums) {
        BitSet read = new BitSet();
        sums.forEach(sum -> Arrays.stream(sum.parameters()).forEach(read::set));
        int[] parameters = read.stream().toArray();
        return () -> new Weighing(sums, parameters);
    }

    /** Writes each sum to its cell. */
    public void addUp(double[] cells) {
        Weights[] rows = weights(cells);
        for (int i = 0; i < rows.length; i++) {
            cells[sums.get(i).target()] = sums.get(i).value(cells, rows[i]);
        }
    }

    Weights[] weights(double[] cells) {
        if (weights == null || !WeightedSum.holds(parameters, given, cells)) {
            weights = sums.stream().map(placed -> placed.sum().weights(cells)).toArray(Weights[]::new);
            given = WeightedSum.values(parameters, cells);
        }
        return weights;
    }
}
