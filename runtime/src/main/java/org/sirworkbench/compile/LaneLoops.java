package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.work.Lazy;

/**
 * Statements over arrays with one entry, or lane, for each run. Each becomes a method with one short, plain loop, which
 * HotSpot vectorises by itself.
 */
public final class LaneLoops {
    static final String SIGNATURE = "([[DI)V";

    private static final int LOOPS_PER_CLASS = 200;
    private static final int CELLS = 1;
    private static final int LANES = 2;
    private static final int LANE = 3;

    private final int mostNodes;
    private final List<Assignment> loops = new ArrayList<>();
    private final Lazy<LaneKernel[]> kernels =
            new Lazy<>(() -> IntStream.iterate(0, first -> first < loops.size(), first -> first + LOOPS_PER_CLASS)
                    .mapToObj(first -> compile(loops.subList(first, Math.min(loops.size(), first + LOOPS_PER_CLASS))))
                    .toArray(LaneKernel[]::new));
    private int size;

    /**
     * @param cells how many the statements use; temporaries come after them
     * @param mostNodes HotSpot does not unroll, and so does not vectorise, a loop with much in it
     */
    public LaneLoops(List<Assignment> statements, int cells, int mostNodes) {
        this.mostNodes = mostNodes;
        size = cells;
        for (Assignment line : statements) {
            Expr value = line.value() instanceof Call call && call.op() == Op.TOTAL
                    ? call.parts().stream().reduce(Expr::plus).orElseThrow()
                    : line.value();
            loops.add(new Assignment(line.target(), small(value)));
        }
    }

    /** What each loop computes, in order. */
    public List<Assignment> lines() {
        return Collections.unmodifiableList(loops);
    }

    /** The number of cells, temporaries included. */
    public int size() {
        return size;
    }

    public void run(double[][] cells, int lanes) {
        for (LaneKernel kernel : kernels.get()) {
            kernel.run(cells, lanes);
        }
    }

    /** Moves parts into loops of their own until what is left fits in one. */
    private Expr small(Expr expr) {
        Expr smaller = expr.map(this::small);
        return smaller.find(Expr.class).size() <= mostNodes
                ? smaller
                : smaller.map(part -> {
                    if (part.find(Expr.class).size() <= mostNodes / 3) {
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
