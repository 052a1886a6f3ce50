package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.Event.Assignment;

/**
 * Expressions compiled for many runs side by side. Each statement is a method with one short, plain loop over the
 * lanes, which HotSpot vectorises by itself.
 */
public final class LaneRoutine {
    static final String SIGNATURE = "([[DI)V";
    /** HotSpot does not unroll, and so does not vectorise, a loop with much more in it. */
    private static final int NODES_PER_LOOP = 13;

    private static final int LOOPS_PER_CLASS = 200;

    private static final int CELLS = 1;
    private static final int LANES = 2;
    private static final int LANE = 3;

    private final Routine scalar;
    private final List<Assignment> loops = new ArrayList<>();
    private final LaneKernel[] kernels;
    private final int[] outputs;
    private final int[] constants;
    private final BitSet read = new BitSet();
    private int size;

    public LaneRoutine(Dynamics dynamics, List<? extends Expr> expressions) {
        Plan plan = Plan.of(dynamics, expressions, Plan.Hoisting.STEADY_FACTORS);
        scalar = new Routine(dynamics, plan, expressions);
        size = plan.size();
        outputs = IntStream.range(dynamics.size(), dynamics.size() + expressions.size())
                .toArray();
        Set<Integer> computed = new HashSet<>();
        Set<Integer> claimed = new HashSet<>();
        for (Assignment line : withoutTrifles(plan.body(), dynamics.size(), expressions.size())) {
            int output = line.target().index() - dynamics.size();
            // An output that merely copies a computed cell is that cell.
            if (output >= 0
                    && output < outputs.length
                    && line.value() instanceof Slot cell
                    && computed.contains(cell.index())
                    && claimed.add(cell.index())) {
                outputs[output] = cell.index();
            } else {
                loops.add(new Assignment(
                        line.target(),
                        line.value() instanceof Call call && call.op() == Op.TOTAL
                                ? small(call.parts().stream().reduce(Expr::plus).orElseThrow())
                                : small(line.value())));
            }
            computed.add(line.target().index());
        }
        for (int i = 0; i < outputs.length; i++) {
            if (!computed.contains(dynamics.size() + i)) {
                outputs[i] = size;
                loops.add(new Assignment(new Slot(size++, "output"), new Slot(dynamics.size() + i, "steady")));
            }
        }
        Set<Integer> set = loops.stream().map(line -> line.target().index()).collect(Collectors.toSet());
        loops.forEach(line -> line.value().find(Slot.class).forEach(slot -> read.set(slot.index())));
        constants = read.stream()
                .filter(cell -> cell > dynamics.compartments().size() && !set.contains(cell))
                .toArray();

        kernels = IntStream.range(0, (loops.size() + LOOPS_PER_CLASS - 1) / LOOPS_PER_CLASS)
                .mapToObj(k ->
                        compile(loops.subList(k * LOOPS_PER_CLASS, Math.min(loops.size(), (k + 1) * LOOPS_PER_CLASS))))
                .toArray(LaneKernel[]::new);
    }

    /** The same expressions for one run, with the same cells. It works out the {@link #constants}. */
    public Routine scalar() {
        return scalar;
    }

    /** What each loop computes, in order. */
    public List<Assignment> lines() {
        return Collections.unmodifiableList(loops);
    }

    /** The number of cells. */
    public int size() {
        return size;
    }

    /** Fresh arrays for the cells that are computed or constant. The caller supplies time, compartments and outputs. */
    public double[][] cells(int lanes) {
        double[][] cells = new double[size][];
        IntStream.concat(
                        Arrays.stream(constants),
                        loops.stream().mapToInt(line -> line.target().index()))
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
        for (LaneKernel kernel : kernels) {
            kernel.run(cells, lanes);
        }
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

    /** Moves parts into loops of their own until what is left fits in one. */
    private Expr small(Expr expr) {
        Expr smaller = expr.map(this::small);
        return smaller.find(Expr.class).size() <= NODES_PER_LOOP
                ? smaller
                : smaller.map(part -> {
                    if (part.find(Expr.class).size() <= NODES_PER_LOOP / 3) {
                        return part;
                    }
                    loops.add(new Assignment(new Slot(size, "temporary"), part));
                    return new Slot(size++, "temporary");
                });
    }

    private static LaneKernel compile(List<Assignment> lines) {
        GeneratedClass generated = new GeneratedClass(LaneKernel.class);
        for (int i = 0; i < lines.size(); i++) {
            Assignment line = lines.get(i);
            generated.method("loop" + i, SIGNATURE, code -> loop(code, generated, line));
        }
        generated.method("run", SIGNATURE, code -> {
            for (int i = 0; i < lines.size(); i++) {
                code.visitVarInsn(Opcodes.ALOAD, 0);
                code.visitVarInsn(Opcodes.ALOAD, CELLS);
                code.visitVarInsn(Opcodes.ILOAD, LANES);
                generated.callOwn(code, "loop" + i, SIGNATURE);
            }
        });
        return (LaneKernel) generated.instance(new int[0]);
    }

    private static void loop(MethodVisitor code, GeneratedClass generated, Assignment line) {
        List<Slot> arrays = Stream.concat(Stream.of(line.target()), line.value().find(Slot.class).stream())
                .distinct()
                .toList();
        for (Slot array : arrays) {
            code.visitVarInsn(Opcodes.ALOAD, CELLS);
            ExprWriter.push(code, array.index());
            code.visitInsn(Opcodes.AALOAD);
            code.visitVarInsn(Opcodes.ASTORE, LANE + 1 + arrays.indexOf(array));
        }
        Consumer<Slot> entry = slot -> {
            code.visitVarInsn(Opcodes.ALOAD, LANE + 1 + arrays.indexOf(slot));
            code.visitVarInsn(Opcodes.ILOAD, LANE);
        };
        GeneratedClass.loop(code, LANE, () -> code.visitVarInsn(Opcodes.ILOAD, LANES), 1, () -> {
            entry.accept(line.target());
            new ExprWriter(code, generated, entry.andThen(slot -> code.visitInsn(Opcodes.DALOAD))).write(line.value());
            code.visitInsn(Opcodes.DASTORE);
        });
    }
}
