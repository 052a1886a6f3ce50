package org.sirworkbench.compile;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.sirworkbench.expr.NumericFunction;

/**
 * One class being generated. Its data (a table of cells and the outside functions) is passed to its constructor, so
 * scenarios that differ only in numbers get the same bytes, and share the class and HotSpot's work on it.
 */
final class GeneratedClass implements Opcodes {
    private static final String NAME = "org/sirworkbench/compile/Compiled";
    private static final String FUNCTIONS = Type.getDescriptor(NumericFunction[].class);
    private static final int MOST_KEPT = 256;
    private static final Map<ByteBuffer, Constructor<?>> KEPT = new LinkedHashMap<>(MOST_KEPT, 0.75f, true);

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final List<NumericFunction> functions = new ArrayList<>();

    GeneratedClass(Class<?> implemented) {
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, NAME, null, "java/lang/Object", new String[] {
            Type.getInternalName(implemented)
        });
        writer.visitField(ACC_PRIVATE | ACC_FINAL, "table", "[I", null, null);
        writer.visitField(ACC_PRIVATE | ACC_FINAL, "functions", FUNCTIONS, null, null);
        method("<init>", "([I" + FUNCTIONS + ")V", code -> {
            code.visitVarInsn(ALOAD, 0);
            code.visitMethodInsn(INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
            code.visitVarInsn(ALOAD, 0);
            code.visitVarInsn(ALOAD, 1);
            code.visitFieldInsn(PUTFIELD, NAME, "table", "[I");
            code.visitVarInsn(ALOAD, 0);
            code.visitVarInsn(ALOAD, 2);
            code.visitFieldInsn(PUTFIELD, NAME, "functions", FUNCTIONS);
        });
    }

    /** Adds a method that returns nothing. */
    void method(String name, String descriptor, Consumer<MethodVisitor> body) {
        MethodVisitor code = writer.visitMethod(ACC_PUBLIC, name, descriptor, null, null);
        code.visitCode();
        body.accept(code);
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
        code.visitEnd();
    }

    /** Writes a loop in which a local variable goes up from 0, by {@code stride}, to what {@code limit} loads. */
    static void loop(MethodVisitor code, int variable, Runnable limit, int stride, Runnable body) {
        code.visitInsn(ICONST_0);
        code.visitVarInsn(ISTORE, variable);
        loopOn(code, variable, limit, stride, body);
    }

    /** The same from the value that the variable has. */
    static void loopOn(MethodVisitor code, int variable, Runnable limit, int stride, Runnable body) {
        Label top = new Label();
        Label end = new Label();
        code.visitLabel(top);
        code.visitVarInsn(ILOAD, variable);
        limit.run();
        code.visitJumpInsn(IF_ICMPGE, end);
        body.run();
        code.visitIincInsn(variable, stride);
        code.visitJumpInsn(GOTO, top);
        code.visitLabel(end);
    }

    void callOwn(MethodVisitor code, String name, String descriptor) {
        code.visitMethodInsn(INVOKEVIRTUAL, NAME, name, descriptor, false);
    }

    void loadTable(MethodVisitor code) {
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, NAME, "table", "[I");
    }

    void loadFunction(MethodVisitor code, NumericFunction function) {
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, NAME, "functions", FUNCTIONS);
        ExprWriter.push(code, functions.size());
        code.visitInsn(AALOAD);
        functions.add(function);
    }

    Object instance(int[] table) {
        writer.visitEnd();
        try {
            return constructor(writer.toByteArray()).newInstance(table, functions.toArray(new NumericFunction[0]));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not load", e);
        }
    }

    /** A hidden class is unloaded once nothing uses it. */
    private static synchronized Constructor<?> constructor(byte[] bytes) throws IllegalAccessException {
        Constructor<?> constructor = KEPT.get(ByteBuffer.wrap(bytes));
        if (constructor == null) {
            constructor = MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getConstructors()[0];
            KEPT.put(ByteBuffer.wrap(bytes), constructor);
            if (KEPT.size() > MOST_KEPT) {
                KEPT.remove(KEPT.keySet().iterator().next());
            }
        }
        return constructor;
    }
}
