package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event;
import org.sirworkbench.incremental.RangeKernel;

/**
 * Compiles statements to a {@link Kernel}. In a large model, statements of the same shape, such as one equation for
 * each group, become one loop over a table of their cells.
 */
final class KernelCompiler implements Opcodes {
    static final int NODES_PER_METHOD = 700;

    private static final int SHORTEST_LOOP = 8;
    private static final int CELLS = 1;
    private static final int TABLE = 2;
    private static final int ROW = 3;

    private final List<Kernel> parts = new ArrayList<>();
    private final List<Statement> pending = new ArrayList<>();
    private int pendingNodes;

    private KernelCompiler() {}

    /** Each cell must be set once, before it is read. */
    static Kernel compile(List<Event.Assignment> lines) {
        KernelCompiler compiler = new KernelCompiler();
        List<Statement> statements =
                lines.stream().flatMap(line -> Statement.of(line).stream()).toList();
        if (statements.stream().mapToInt(Statement::nodes).sum() <= NODES_PER_METHOD) {
            statements.forEach(compiler::straight);
        } else {
            byDepth(statements).forEach(compiler::roll);
        }
        compiler.flush();
        Kernel[] parts = compiler.parts.toArray(new Kernel[0]);
        return parts.length == 1
                ? parts[0]
                : cells -> {
                    for (Kernel part : parts) {
                        part.run(cells);
                    }
                };
    }

    /** @see RangeKernel.Compiler */
    static RangeKernel range(Expr shape, int width, int[] table) {
        int numbers = 2;
        int row = 3;
        int end = 4;
        int places = 5;
        GeneratedClass generated = new GeneratedClass(RangeKernel.class);
        generated.method("run", "([D[DII)V", code -> {
            generated.loadTable(code);
            code.visitVarInsn(ASTORE, places);
            Consumer<Slot> place = slot -> {
                code.visitVarInsn(ALOAD, slot.name().equals(RangeKernel.NUMBER) ? numbers : CELLS);
                code.visitVarInsn(ALOAD, places);
                code.visitVarInsn(ILOAD, row);
                ExprWriter.push(code, width);
                code.visitInsn(IMUL);
                ExprWriter.push(code, slot.index());
                code.visitInsn(IADD);
                code.visitInsn(IALOAD);
            };
            GeneratedClass.loopOn(code, row, () -> code.visitVarInsn(ILOAD, end), 1, () -> {
                place.accept(new Slot(0, ""));
                new ExprWriter(code, generated, place.andThen(slot -> code.visitInsn(DALOAD))).write(shape);
                code.visitInsn(DASTORE);
            });
        });
        return (RangeKernel) generated.instance(table);
    }

    /** Sorts statements into rounds within which order does not matter. The terms of a sum share one round. */
    private static Collection<List<Statement>> byDepth(List<Statement> statements) {
        Map<Integer, Integer> depth = new HashMap<>();
        for (Statement statement : statements) {
            int deepest = statement
                    .cells()
                    .skip(1)
                    .map(cell -> depth.getOrDefault(cell, 0))
                    .max()
                    .orElse(0);
            depth.merge(statement.target().index(), deepest + 2, Math::max);
        }
        return statements.stream()
                .collect(Collectors.groupingBy(
                        statement -> depth.get(statement.target().index()) + (statement.adds() ? 1 : 0),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
    }

    private void roll(List<Statement> round) {
        round.stream()
                .collect(Collectors.groupingBy(Statement::shape, LinkedHashMap::new, Collectors.toList()))
                .forEach((shape, alike) -> {
                    if (alike.size() < SHORTEST_LOOP) {
                        alike.forEach(this::straight);
                    } else {
                        flush();
                        loop(
                                shape,
                                alike.stream().flatMapToInt(Statement::cells).toArray());
                    }
                });
    }

    private void straight(Statement statement) {
        if (pendingNodes + statement.nodes() > NODES_PER_METHOD) {
            flush();
        }
        pending.add(statement);
        pendingNodes += statement.nodes();
    }

    private void flush() {
        if (!pending.isEmpty()) {
            GeneratedClass generated = new GeneratedClass(Kernel.class);
            generated.method(
                    "run",
                    "([D)V",
                    code -> pending.forEach(statement ->
                            write(code, generated, statement, slot -> ExprWriter.push(code, slot.index()))));
            parts.add((Kernel) generated.instance(new int[0]));
            pending.clear();
            pendingNodes = 0;
        }
    }

    private void loop(Statement shape, int[] table) {
        GeneratedClass generated = new GeneratedClass(Kernel.class);
        generated.method("run", "([D)V", code -> {
            generated.loadTable(code);
            code.visitVarInsn(ASTORE, TABLE);
            Runnable length = () -> {
                code.visitVarInsn(ALOAD, TABLE);
                code.visitInsn(ARRAYLENGTH);
            };
            GeneratedClass.loop(
                    code,
                    ROW,
                    length,
                    (int) shape.cells().count(),
                    () -> write(code, generated, shape, slot -> {
                        code.visitVarInsn(ALOAD, TABLE);
                        code.visitVarInsn(ILOAD, ROW);
                        ExprWriter.push(code, slot.index());
                        code.visitInsn(IADD);
                        code.visitInsn(IALOAD);
                    }));
        });
        parts.add((Kernel) generated.instance(table));
    }

    private static void write(
            MethodVisitor code, GeneratedClass generated, Statement statement, Consumer<Slot> position) {
        code.visitVarInsn(ALOAD, CELLS);
        position.accept(statement.target());
        Expr value = statement.adds() ? statement.target().plus(statement.value()) : statement.value();
        new ExprWriter(code, generated, slot -> {
                    code.visitVarInsn(ALOAD, CELLS);
                    position.accept(slot);
                    code.visitInsn(DALOAD);
                })
                .write(value);
        code.visitInsn(DASTORE);
    }
}
