package org.sirworkbench.syntax.transform;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.AnnotatedNode;
import org.codehaus.groovy.ast.ClassCodeExpressionTransformer;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.ClosureExpression;
import org.codehaus.groovy.ast.stmt.BlockStatement;
import org.codehaus.groovy.ast.stmt.CatchStatement;
import org.codehaus.groovy.ast.stmt.DoWhileStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.ForStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.WhileStatement;
import org.codehaus.groovy.control.SourceUnit;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.Traps;
import org.sirworkbench.work.Cancellation;

/** Walks the statements of a script, keeping {@link Scopes} up to date and making its loops interruptible. */
abstract class ScopedTransformer extends ClassCodeExpressionTransformer {
    private static final Set<String> STATIC_CHECKS = Set.of("CompileStatic", "TypeChecked");

    final Scopes scopes = new Scopes();
    final Source source;
    final Diagnostics found;

    private final SourceUnit unit;
    /** Whether {@code this} is the script here, and not an object of a class that the script declares. */
    private boolean inScript;

    ScopedTransformer(Source source, SourceUnit unit, Diagnostics found) {
        this.source = source;
        this.unit = unit;
        this.found = found;
    }

    @Override
    protected SourceUnit getSourceUnit() {
        return unit;
    }

    boolean isInScript() {
        return inScript;
    }

    @Override
    protected void visitConstructorOrMethod(MethodNode method, boolean isConstructor) {
        inScript = method.getDeclaringClass().isScript() && !method.isStatic() && !isConstructor;
        if (method.isScriptBody()) {
            super.visitConstructorOrMethod(method, isConstructor);
        } else {
            Scopes.Symbol function = scopes.symbol(method.getName());
            scopes.within(true, () -> {
                Arrays.stream(method.getParameters()).forEach(this::declare);
                super.visitConstructorOrMethod(method, isConstructor);
                scopes.changed(function);
            });
        }
        inScript = false;
    }

    ClosureExpression closure(ClosureExpression closure) {
        scopes.within(true, () -> {
            Parameter[] parameters = closure.getParameters();
            if (parameters != null && parameters.length == 0) {
                scopes.declare("it", ClassHelper.OBJECT_TYPE);
            }
            for (Parameter parameter : parameters == null ? Parameter.EMPTY_ARRAY : parameters) {
                parameter.setInitialExpression(
                        parameter.hasInitialExpression() ? transform(parameter.getInitialExpression()) : null);
                declare(parameter);
            }
            closure.getCode().visit(this);
        });
        return closure;
    }

    @Override
    public void visitBlockStatement(BlockStatement block) {
        scopes.within(false, () -> {
            Traps.checkDroppedLines(source, block.getStatements(), !scopes.isTopLevel(), found);
            for (Statement statement : block.getStatements()) {
                scopes.startStatement();
                statement.visit(this);
            }
        });
    }

    @Override
    public void visitForLoop(ForStatement loop) {
        scopes.within(true, () -> {
            Stream.of(loop.getIndexVariable(), loop.getValueVariable())
                    .filter(Objects::nonNull)
                    .forEach(this::declare);
            super.visitForLoop(loop);
        });
        loop.setLoopBlock(interruptible(loop.getLoopBlock()));
    }

    @Override
    public void visitWhileLoop(WhileStatement loop) {
        scopes.within(true, () -> super.visitWhileLoop(loop));
        loop.setLoopBlock(interruptible(loop.getLoopBlock()));
    }

    @Override
    public void visitDoWhileLoop(DoWhileStatement loop) {
        scopes.within(true, () -> super.visitDoWhileLoop(loop));
        loop.setLoopBlock(interruptible(loop.getLoopBlock()));
    }

    @Override
    public void visitCatchStatement(CatchStatement handler) {
        scopes.within(false, () -> {
            declare(handler.getVariable());
            super.visitCatchStatement(handler);
        });
    }

    /** Static compilation knows neither our arithmetic nor the binding, so such code is compiled like the rest. */
    @Override
    public void visitAnnotations(AnnotatedNode node) {
        if (!node.getAnnotations().isEmpty()) {
            node.getAnnotations()
                    .removeIf(annotation ->
                            STATIC_CHECKS.contains(annotation.getClassNode().getNameWithoutPackage()));
        }
    }

    private void declare(Parameter parameter) {
        scopes.declare(parameter.getName(), parameter.getOriginType());
    }

    private static Statement interruptible(Statement body) {
        BlockStatement block = new BlockStatement();
        block.addStatement(new ExpressionStatement(Calls.of(Cancellation.class, "check", body)));
        block.addStatement(body);
        return block;
    }
}
