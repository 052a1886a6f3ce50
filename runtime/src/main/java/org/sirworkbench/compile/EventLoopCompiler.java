package org.sirworkbench.compile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event.Assignment;

/** Writes an {@link EventLoop} that keeps a small model's whole state in local variables. */
public final class EventLoopCompiler implements Opcodes {
    /** Beyond this, HotSpot would leave the method interpreted. */
    private static final int MOST_NODES = 600;

    private static final int MOST_EVENTS = 65_536;
    private static final int CELLS = 1;
    private static final int FIRINGS = 2;
    private static final int CLOCK = 3;
    private static final int RANDOM = 4;
    private static final int WAITS = 5;
    private static final int EVENT = 6;
    private static final int NOW = 7;
    private static final int NEXT = 9;
    private static final int TOTAL = 11;
    private static final int POINT = 13;
    private static final int FIRST_CELL = 15;

    private final Routine routine;
    private final int[][] changed;
    private final double[][] amounts;
    private final MethodVisitor code;
    private final Label exit = new Label();

    private EventLoopCompiler(Routine routine, int[][] changed, double[][] amounts, MethodVisitor code) {
        this.routine = routine;
        this.changed = changed;
        this.amounts = amounts;
        this.code = code;
    }

    /**
     * Empty for a model that is large or reads the time.
     *
     * @param routine computes the rate of each flow
     * @param changed for each flow, the cells that it changes by {@code amounts}
     */
    public static Optional<EventLoop> compile(Routine routine, int[][] changed, double[][] amounts) {
        List<Expr> nodes = routine.plan.body().stream()
                .flatMap(line -> line.value().find(Expr.class).stream())
                .limit(MOST_NODES)
                .toList();
        int size = nodes.size()
                + 2 * routine.size
                + 8 * Arrays.stream(changed).mapToInt(cells -> cells.length).sum();
        if (changed.length == 0
                || size >= MOST_NODES
                || routine.plan.body().stream().anyMatch(line -> routine.plan.sum(line) != null)
                || nodes.stream().anyMatch(node -> node instanceof Slot slot && slot.index() == 0)) {
            return Optional.empty();
        }
        GeneratedClass generated = new GeneratedClass(EventLoop.class);
        String signature = "([D[D[D" + Type.getDescriptor(UniformRandomProvider.class)
                + Type.getDescriptor(ContinuousSampler.class) + ")V";
        generated.method(
                "run", signature, code -> new EventLoopCompiler(routine, changed, amounts, code).write(generated));
        return Optional.of((EventLoop) generated.instance(new int[0]));
    }

    private void write(GeneratedClass generated) {
        for (int cell = 1; cell < routine.size; cell++) {
            load(CELLS, cell);
            code.visitVarInsn(DSTORE, local(cell));
        }
        load(CLOCK, EventLoop.NOW);
        code.visitVarInsn(DSTORE, NOW);
        ExprWriter formulas = new ExprWriter(code, generated, slot -> code.visitVarInsn(DLOAD, local(slot.index())));
        GeneratedClass.loop(code, EVENT, () -> ExprWriter.push(code, MOST_EVENTS), 1, () -> {
            for (Assignment line : routine.plan.body()) {
                formulas.write(
                        line.value() instanceof Call call && call.op() == Op.TOTAL
                                ? call.parts().stream().reduce(Expr::plus).orElseThrow()
                                : line.value());
                code.visitVarInsn(DSTORE, local(line.target().index()));
            }
            total();
            waiting();
            choice();
        });
        code.visitLabel(exit);
        for (Slot compartment : routine.flat.compartments()) {
            int cell = compartment.index();
            int variable = local(cell);
            store(CELLS, cell, () -> code.visitVarInsn(DLOAD, variable));
        }
        store(CLOCK, EventLoop.NOW, () -> code.visitVarInsn(DLOAD, NOW));
    }

    /** Leaves the loop unless the rates are proper and some event can happen. */
    private void total() {
        for (int flow = 0; flow < changed.length; flow++) {
            compare(local(routine.firstOutput + flow), 0, IFLT, exit);
        }
        for (int flow = 0; flow < changed.length; flow++) {
            code.visitVarInsn(DLOAD, local(routine.firstOutput + flow));
            if (flow > 0) {
                code.visitInsn(DADD);
            }
        }
        code.visitVarInsn(DSTORE, TOTAL);
        compare(TOTAL, 0, IFLE, exit);
        compare(TOTAL, Double.MAX_VALUE, IFGT, exit);
    }

    private void waiting() {
        Label inTime = new Label();
        draw(WAITS, ContinuousSampler.class, "sample");
        code.visitVarInsn(DLOAD, TOTAL);
        code.visitInsn(DDIV);
        code.visitVarInsn(DLOAD, NOW);
        code.visitInsn(DADD);
        code.visitInsn(DUP2);
        code.visitVarInsn(DSTORE, NEXT);
        load(CLOCK, EventLoop.LIMIT);
        code.visitInsn(DCMPG);
        code.visitJumpInsn(IFLT, inTime);
        store(CLOCK, EventLoop.DRAWN, () -> code.visitVarInsn(DLOAD, NEXT));
        code.visitJumpInsn(GOTO, exit);
        code.visitLabel(inTime);
        code.visitVarInsn(DLOAD, NEXT);
        code.visitVarInsn(DSTORE, NOW);
    }

    /** A point that rounding carries past the last flow makes no event. */
    private void choice() {
        Label done = new Label();
        draw(RANDOM, UniformRandomProvider.class, "nextDouble");
        code.visitVarInsn(DLOAD, TOTAL);
        code.visitInsn(DMUL);
        code.visitVarInsn(DSTORE, POINT);
        for (int flow = 0; flow < changed.length; flow++) {
            Label other = new Label();
            code.visitVarInsn(DLOAD, POINT);
            code.visitVarInsn(DLOAD, local(routine.firstOutput + flow));
            code.visitInsn(DSUB);
            code.visitVarInsn(DSTORE, POINT);
            compare(POINT, 0, IFGE, other);
            fire(flow);
            code.visitJumpInsn(GOTO, done);
            code.visitLabel(other);
        }
        code.visitLabel(done);
    }

    private void fire(int flow) {
        for (int i = 0; i < changed[flow].length; i++) {
            if (amounts[flow][i] < 0) {
                Label enough = new Label();
                compare(local(changed[flow][i]), -amounts[flow][i], IFGE, enough);
                store(CLOCK, EventLoop.DRAINING, () -> code.visitLdcInsn((double) flow));
                code.visitJumpInsn(GOTO, exit);
                code.visitLabel(enough);
            }
        }
        for (int i = 0; i < changed[flow].length; i++) {
            code.visitVarInsn(DLOAD, local(changed[flow][i]));
            code.visitLdcInsn(amounts[flow][i]);
            code.visitInsn(DADD);
            code.visitVarInsn(DSTORE, local(changed[flow][i]));
        }
        store(FIRINGS, flow, () -> {
            load(FIRINGS, flow);
            code.visitInsn(DCONST_1);
            code.visitInsn(DADD);
        });
    }

    /** NaN counts as less. */
    private void compare(int variable, double constant, int jump, Label target) {
        code.visitVarInsn(DLOAD, variable);
        code.visitLdcInsn(constant);
        code.visitInsn(DCMPL);
        code.visitJumpInsn(jump, target);
    }

    private void draw(int source, Class<?> type, String method) {
        code.visitVarInsn(ALOAD, source);
        code.visitMethodInsn(INVOKEINTERFACE, Type.getInternalName(type), method, "()D", true);
    }

    private void load(int array, int index) {
        code.visitVarInsn(ALOAD, array);
        ExprWriter.push(code, index);
        code.visitInsn(DALOAD);
    }

    private void store(int array, int index, Runnable value) {
        code.visitVarInsn(ALOAD, array);
        ExprWriter.push(code, index);
        value.run();
        code.visitInsn(DASTORE);
    }

    private static int local(int cell) {
        return FIRST_CELL + 2 * (cell - 1);
    }
}
