package org.sirworkbench.compile;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sirworkbench.flat.StateLayout;

/**
 * A {@link Linearisation} as a sparse matrix. A definition that reads many compartments and is read by many rates, such
 * as N, would fill the matrix, so it stays as an extra unknown with a row of its own. The others are eliminated by the
 * chain rule.
 *
 * <p>The rows are those of the outputs and then those of the extra unknowns, and so are the columns: column i is
 * compartment i. With blocks [A B; C D], the Jacobian is A + B (I - D)⁻¹ C.
 */
public final class SparseJacobian {
    /** An extra unknown costs about as much as this many entries. */
    private static final int UNKNOWN = 8;

    /** The place of the value 1, which is the derivative of an unknown by itself. */
    private static final int ONE = 0;

    private final int outputs;
    private int size;
    private int values = ONE + 1;

    // The chain rule as a list of products: values[sums] += partials[edges] * values[factors].
    private final int[] sums;
    private final int[] edges;
    private final int[] factors;

    private final int[] rows;
    private final int[] columns;
    /** Which of the values each entry is. */
    private final int[] places;

    /** A cell's derivatives: by which unknowns, and where the first of their values is. */
    private record Gradient(int[] unknowns, int first) {}

    /** The edges into one cell lie together, after those into any cell that it reads. */
    SparseJacobian(int[] targets, int[] sources, int cells, int outputs, int compartments) {
        this.outputs = outputs;
        size = outputs;
        Gradient[] gradients = new Gradient[cells];
        Arrays.fill(gradients, new Gradient(new int[0], ONE));
        for (int i = 0; i < compartments; i++) {
            gradients[StateLayout.cell(i)] = new Gradient(new int[] {i}, ONE);
        }
        int[] readers = new int[cells];
        Arrays.stream(sources).forEach(source -> readers[source]++);
        Triples products = new Triples();
        Triples entries = new Triples();
        int[] place = new int[outputs + cells];
        for (int edge = 0; edge < targets.length; ) {
            int cell = targets[edge];
            int first = values;
            IntStream.Builder unknowns = IntStream.builder();
            for (; edge < targets.length && targets[edge] == cell; edge++) {
                Gradient read = gradients[sources[edge]];
                for (int k = 0; k < read.unknowns.length; k++) {
                    int unknown = read.unknowns[k];
                    if (place[unknown] < first) {
                        place[unknown] = values++;
                        unknowns.add(unknown);
                    }
                    products.add(place[unknown], edge, read.first + k);
                }
            }
            int[] own = unknowns.build().toArray();
            boolean isOutput = cell >= cells - outputs;
            if (isOutput || (long) own.length * readers[cell] > own.length + readers[cell] + UNKNOWN) {
                int row = isOutput ? cell - (cells - outputs) : size++;
                Arrays.stream(own).forEach(unknown -> entries.add(row, unknown, place[unknown]));
                gradients[cell] = new Gradient(new int[] {row}, ONE);
            } else {
                gradients[cell] = new Gradient(own, first);
            }
        }
        sums = products.first.build().toArray();
        edges = products.second.build().toArray();
        factors = products.third.build().toArray();
        rows = entries.first.build().toArray();
        columns = entries.second.build().toArray();
        places = entries.third.build().toArray();
    }

    private static final class Triples {
        final IntStream.Builder first = IntStream.builder();
        final IntStream.Builder second = IntStream.builder();
        final IntStream.Builder third = IntStream.builder();

        void add(int a, int b, int c) {
            first.add(a);
            second.add(b);
            third.add(c);
        }
    }

    public int outputs() {
        return outputs;
    }

    /** The number of outputs and extra unknowns. */
    public int size() {
        return size;
    }

    /** The row of each entry. Do not change it. */
    public int[] rows() {
        return rows;
    }

    /** The column of each entry. Do not change it. */
    public int[] columns() {
        return columns;
    }

    /** The entries at a point. A slope that is not finite, as that of sqrt(X) at 0, counts as 0. */
    public double[] entries(Linearisation.Jacobian point) {
        Frame partials = point.frame();
        double[] all = new double[values];
        all[ONE] = 1;
        for (int k = 0; k < sums.length; k++) {
            double product = partials.output(edges[k]) * all[factors[k]];
            all[sums[k]] += Double.isFinite(product) ? product : 0;
        }
        double[] entries = new double[places.length];
        for (int entry = 0; entry < entries.length; entry++) {
            entries[entry] = all[places[entry]];
        }
        return entries;
    }
}
