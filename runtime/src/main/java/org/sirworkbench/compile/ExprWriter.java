package org.sirworkbench.compile;

import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.sirworkbench.expr.Arithmetic;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.FlatVisitor;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.expr.Op;

/** Writes the bytecode that leaves an expression's value on the stack. */
final class ExprWriter implements FlatVisitor<Void>, Opcodes {
    private static final Map<Op, Integer> INSTRUCTIONS =
            Map.of(Op.ADD, DADD, Op.SUB, DSUB, Op.MUL, DMUL, Op.DIV, DDIV, Op.MOD, DREM, Op.NEG, DNEG);

    private final MethodVisitor code;
    private final GeneratedClass owner;
    private final Consumer<Slot> load;

    /** @param load writes the code that reads a cell */
    ExprWriter(MethodVisitor code, GeneratedClass owner, Consumer<Slot> load) {
        this.code = code;
        this.owner = owner;
        this.load = load;
    }

    static void push(MethodVisitor code, int value) {
        if (value <= Short.MAX_VALUE) {
            code.visitIntInsn(SIPUSH, value);
        } else {
            code.visitLdcInsn(value);
        }
    }

    void write(Expr expr) {
        expr.accept(this);
    }

    @Override
    public Void number(Num number) {
        code.visitLdcInsn(number.value());
        return null;
    }

    @Override
    public Void slot(Slot slot) {
        load.accept(slot);
        return null;
    }

    @Override
    public Void call(Call call) {
        Op op = call.op();
        if (op == Op.IF) {
            choice(call.part(0), call.part(1), call.part(2));
        } else if (op == Op.AND) {
            choice(call.part(0), Op.NE.of(call.part(1), Num.ZERO), Num.ZERO);
        } else if (op == Op.OR) {
            choice(call.part(0), Num.ONE, Op.NE.of(call.part(1), Num.ZERO));
        } else if (op == Op.POW && call.part(1).equals(Expr.number(2))) {
            write(call.part(0));
            code.visitInsn(DUP2);
            code.visitInsn(DMUL);
        } else {
            call.parts().forEach(this::write);
            operation(op);
        }
        return null;
    }

    private void operation(Op op) {
        if (INSTRUCTIONS.containsKey(op)) {
            code.visitInsn(INSTRUCTIONS.get(op));
            return;
        }
        Class<?> home = op.isComparison() || op == Op.NOT || op == Op.ROUND ? Arithmetic.class : Math.class;
        code.visitMethodInsn(
                INVOKESTATIC,
                Type.getInternalName(home),
                op.name().toLowerCase(Locale.ROOT),
                "(" + "D".repeat(op.arity()) + ")D",
                false);
    }

    /** The first branch is multiplied by the condition's truth, which is 1, or NaN if the condition is. */
    private void choice(Expr condition, Expr ifTrue, Expr ifFalse) {
        Label otherwise = new Label();
        Label end = new Label();
        write(Op.NE.of(condition, Num.ZERO));
        code.visitInsn(DUP2);
        code.visitInsn(DCONST_0);
        code.visitInsn(DCMPL);
        code.visitJumpInsn(IFEQ, otherwise);
        write(ifTrue);
        code.visitInsn(DMUL);
        code.visitJumpInsn(GOTO, end);
        code.visitLabel(otherwise);
        code.visitInsn(POP2);
        write(ifFalse);
        code.visitLabel(end);
    }

    @Override
    public Void external(External call) {
        owner.loadFunction(code, call.function());
        push(code, call.parts().size());
        code.visitIntInsn(NEWARRAY, T_DOUBLE);
        for (int i = 0; i < call.parts().size(); i++) {
            code.visitInsn(DUP);
            push(code, i);
            write(call.parts().get(i));
            code.visitInsn(DASTORE);
        }
        code.visitMethodInsn(INVOKEINTERFACE, Type.getInternalName(NumericFunction.class), "applyOrNaN", "([D)D", true);
        return null;
    }
}
