package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.FlatModel;

/** Expressions of a model, compiled for many runs side by side. */
public final class LaneRoutine {
    /** Measured: the largest formula of any kind that HotSpot still vectorises. */
    static final int NODES_PER_LOOP = 13;

    private final Routine scalar;
    private final LaneLoops loops;
    private final int[] outputs;
    private final int[] constants;
    private final BitSet read = new BitSet();

    public LaneRoutine(CompiledModel compiled, List<? extends Expr> expressions) {
        FlatModel flat = compiled.flat();
        Plan plan = Plan.of(flat, expressions, Plan.Hoisting.STEADY_FACTORS);
        scalar = new Routine(compiled, plan, expressions);
        int size = plan.size();
        List<Assignment> lines = new ArrayList<>();
        outputs = IntStream.range(flat.size(), flat.size() + expressions.size()).toArray();
        Set<Integer> computed = new HashSet<>();
        Set<Integer> claimed = new HashSet<>();
        for (Assignment line : withoutTrifles(plan.body(), flat.size(), expressions.size())) {
            int output = line.target().index() - flat.size();
            // An output that merely copies a computed cell is that cell.
            if (output >= 0
                    && output < outputs.length
                    && line.value() instanceof Slot cell
                    && computed.contains(cell.index())
                    && claimed.add(cell.index())) {
                outputs[output] = cell.index();
            } else {
                lines.add(line);
            }
            computed.add(line.target().index());
        }
        for (int i = 0; i < outputs.length; i++) {
            if (!computed.contains(flat.size() + i)) {
                outputs[i] = size;
                lines.add(new Assignment(new Slot(size++, "output"), new Slot(flat.size() + i, "steady")));
            }
        }
        loops = new LaneLoops(lines, size, NODES_PER_LOOP);
        Set<Integer> set = lines.stream().map(line -> line.target().index()).collect(Collectors.toSet());
        lines.forEach(line -> line.value().find(Slot.class).forEach(slot -> read.set(slot.index())));
        constants = read.stream()
                .filter(cell -> cell > flat.compartments().size() && !set.contains(cell))
                .toArray();
    }

    /** The same expressions for one run, with the same cells. It works out the {@link #constants}. */
    public Routine scalar() {
        return scalar;
    }

    public LaneLoops loops() {
        return loops;
    }

    /** Fresh arrays for the cells that are computed or constant. The caller supplies time, compartments and outputs. */
    public double[][] cells(int lanes) {
        double[][] cells = new double[loops.size()][];
        IntStream.concat(
                        Arrays.stream(constants),
                        loops.lines().stream().mapToInt(line -> line.target().index()))
                .forEach(cell -> cells[cell] = array(lanes));
        return cells;
    }

    /** With its header it fills whole cache lines, so that arrays made together are aligned alike. */
    public static double[] array(int lanes) {
        return new double[(lanes + 9) / 8 * 8 - 2];
    }

    public static double[][] arrays(int count, int lanes) {
        double[][] arrays = new double[count][];
        Arrays.setAll(arrays, i -> array(lanes));
        return arrays;
    }

    /** The cells that hold still between stops, and must be filled in for each lane. */
    public int[] constants() {
        return constants.clone();
    }

    /** The cell into which an expression is computed. */
    public int output(int expression) {
        return outputs[expression];
    }

    /** Whether any expression needs this cell: 0 is time, and the compartments follow. */
    public boolean reads(int cell) {
        return read.get(cell);
    }

    public void run(double[][] cells, int lanes) {
        loops.run(cells, lanes);
    }

    /** A copy or a single product costs less to repeat wherever it is read than a loop of its own would. */
    private static List<Assignment> withoutTrifles(List<Assignment> lines, int firstOutput, int outputCount) {
        Map<Integer, Expr> trifles = new HashMap<>();
        List<Assignment> kept = new ArrayList<>();
        for (Assignment line : lines) {
            Expr value = Algebra.replaceCells(line.value(), slot -> trifles.getOrDefault(slot.index(), slot));
            int output = line.target().index() - firstOutput;
            boolean trifle = value instanceof Slot
                    || (value instanceof Call call
                            && call.op() == Op.MUL
                            && value.find(Expr.class).size() == 3);
            if (trifle && (output < 0 || output >= outputCount)) {
                trifles.put(line.target().index(), value);
            } else {
                kept.add(new Assignment(line.target(), value));
            }
        }
        return kept;
    }
}
