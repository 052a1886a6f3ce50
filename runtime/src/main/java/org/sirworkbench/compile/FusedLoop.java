package org.sirworkbench.compile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event.Assignment;

/** Statements compiled into a single loop over the lanes, with their values held in local variables. */
public final class FusedLoop {
    /** Keeps the method under the 8,000 bytes that HotSpot will compile. */
    private static final int MOST_NODES = 1800;

    private static final int CELLS = 1;
    private static final int LANES = 2;
    private static final int LANE = 3;

    private final MethodVisitor code;
    private final Map<Integer, Integer> locals = new HashMap<>();

    private FusedLoop(MethodVisitor code) {
        this.code = code;
    }

    /**
     * Empty if the statements are too many.
     *
     * @param kept which of the cells that are set go back into their arrays; the rest are only local
     */
    public static Optional<LaneKernel> compile(List<Assignment> lines, IntPredicate kept) {
        if (lines.stream()
                        .mapToInt(line -> line.value().find(Expr.class).size() + 2)
                        .sum()
                > MOST_NODES) {
            return Optional.empty();
        }
        GeneratedClass generated = new GeneratedClass(LaneKernel.class);
        generated.method(
                "run",
                LaneLoops.SIGNATURE,
                code -> GeneratedClass.loop(code, LANE, () -> code.visitVarInsn(Opcodes.ILOAD, LANES), 1, () -> {
                    FusedLoop loop = new FusedLoop(code);
                    lines.forEach(line ->
                            loop.write(generated, line, kept.test(line.target().index())));
                }));
        return Optional.of((LaneKernel) generated.instance(new int[0]));
    }

    private void write(GeneratedClass generated, Assignment line, boolean stored) {
        for (Slot read : line.value().find(Slot.class)) {
            if (!locals.containsKey(read.index())) {
                entry(read);
                code.visitInsn(Opcodes.DALOAD);
                code.visitVarInsn(Opcodes.DSTORE, local(read));
            }
        }
        new ExprWriter(code, generated, slot -> code.visitVarInsn(Opcodes.DLOAD, local(slot))).write(line.value());
        code.visitVarInsn(Opcodes.DSTORE, local(line.target()));
        if (stored) {
            entry(line.target());
            code.visitVarInsn(Opcodes.DLOAD, local(line.target()));
            code.visitInsn(Opcodes.DASTORE);
        }
    }

    private void entry(Slot slot) {
        code.visitVarInsn(Opcodes.ALOAD, CELLS);
        ExprWriter.push(code, slot.index());
        code.visitInsn(Opcodes.AALOAD);
        code.visitVarInsn(Opcodes.ILOAD, LANE);
    }

    private int local(Slot slot) {
        locals.putIfAbsent(slot.index(), LANE + 1 + 2 * locals.size());
        return locals.get(slot.index());
    }
}
