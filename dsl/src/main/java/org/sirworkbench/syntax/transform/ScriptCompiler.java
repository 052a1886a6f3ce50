package org.sirworkbench.syntax.transform;

import groovy.lang.GroovyClassLoader;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.codehaus.groovy.GroovyBugError;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.expr.DeclarationExpression;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.CatchStatement;
import org.codehaus.groovy.ast.stmt.EmptyStatement;
import org.codehaus.groovy.ast.stmt.ExpressionStatement;
import org.codehaus.groovy.ast.stmt.Statement;
import org.codehaus.groovy.ast.stmt.TryCatchStatement;
import org.codehaus.groovy.control.CompilationFailedException;
import org.codehaus.groovy.control.CompilationUnit;
import org.codehaus.groovy.control.CompilerConfiguration;
import org.codehaus.groovy.control.Phases;
import org.codehaus.groovy.control.SourceUnit;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.syntax.Backslashes;
import org.sirworkbench.syntax.Blocks;
import org.sirworkbench.syntax.Brackets;
import org.sirworkbench.syntax.CodeMask;
import org.sirworkbench.syntax.Notation;
import org.sirworkbench.syntax.Repairs;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.SyntaxErrors;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.Hooks;
import org.sirworkbench.syntax.support.ScriptBase;

/** The one way from a script's text to its classes, for the command line and the console alike. */
public final class ScriptCompiler {
    /** The word under which a model's line {@code x = …} is said. */
    public static final String EQUATION = WordCalls.EQUATION;

    /** The word that tells of a plain assignment in a scenario. */
    public static final String ASSIGNED = WordCalls.ASSIGNED;

    /** The word that tells of the numbers that have given a model its structure. */
    public static final String STRUCTURE = Hooks.STRUCTURE;

    /** How a script is going to be run. */
    public enum Mode {
        RUN,
        /** After other scripts, which may have defined names that this one calls. */
        CONTINUE,
        /** To find faults: a top-level statement that fails is reported, and the next one runs. */
        CHECK
    }

    private ScriptCompiler() {}

    /** @param className unique within a session, for stack traces tell scripts apart by it */
    public static CompiledScript compile(Source source, String className, Set<String> words, Mode mode) {
        Diagnostics found = new Diagnostics();
        String text = prepared(source, found);
        try (GroovyClassLoader loader = new GroovyClassLoader(ScriptBase.class.getClassLoader(), configuration())) {
            // Without this, every capitalised name sends Groovy looking for a source file of that name.
            loader.setResourceLoader(name -> null);
            CompilationUnit unit = ParserWarmUp.during(text, () -> new CompilationUnit(configuration(), null, loader));
            SourceUnit script = unit.addSource(className + ".groovy", text);
            unit.compile(Phases.CONVERSION);
            ScriptTransformer transformer = new ScriptTransformer(source, script, words, found);
            transformer.run(script.getAST().getClasses(), mode == Mode.CONTINUE);
            found.throwErrors();
            List<Statement> statements = script.getAST().getStatementBlock().getStatements();
            transformer.preamble().filter(first -> !statements.isEmpty()).ifPresent(first -> statements.add(0, first));
            if (mode == Mode.CHECK) {
                statements.replaceAll(ScriptCompiler::guarded);
            }
            script.getAST().getClasses().forEach(new MethodSplitter(script)::visitClass);
            unit.compile(Phases.CLASS_GENERATION);
            Map<String, byte[]> classes = new LinkedHashMap<>();
            unit.getClasses().forEach(generated -> classes.put(generated.getName(), generated.getBytes()));
            return new CompiledScript(
                    source,
                    script.getAST().getClasses().stream()
                            .filter(ClassNode::isScript)
                            .map(ClassNode::getName)
                            .findFirst()
                            .orElse(className),
                    classes);
        } catch (CompilationFailedException e) {
            throw new SyntaxErrors(source, text).explain(e);
        } catch (SirException | CancellationException e) {
            throw e;
        } catch (IOException | RuntimeException | GroovyBugError | StackOverflowError e) {
            if (!(e instanceof StackOverflowError) && !SyntaxErrors.isTooLarge(e)) {
                SirException ours = new SirException(List.of(Failures.ourFault(source.span(0, 0, 0), e)));
                ours.initCause(e);
                throw ours;
            }
            throw new SyntaxErrors(source, text).tooLargeOrOdd(e);
        }
    }

    /**
     * Throws the faults that a script's text alone shows. It is only parsed: there is no compilation unit, so no class
     * is resolved and no AST transformation runs.
     */
    public static void screen(Source source, Set<String> words) {
        Diagnostics found = new Diagnostics();
        String text = prepared(source, found);
        try {
            SourceUnit script = SourceUnit.create("Screened", text);
            script.parse();
            script.completePhase();
            script.convert();
            script.completePhase();
            new ScriptTransformer(source, script, words, found)
                    .run(script.getAST().getClasses(), false);
        } catch (CompilationFailedException e) {
            throw new SyntaxErrors(source, text).explain(e);
        }
        found.throwErrors();
    }

    private static Statement guarded(Statement statement) {
        if (statement instanceof ExpressionStatement line && line.getExpression() instanceof DeclarationExpression) {
            return statement;
        }
        TryCatchStatement guard = new TryCatchStatement(statement, EmptyStatement.INSTANCE);
        Statement report = new ExpressionStatement(
                Calls.of(Hooks.class, "failed", statement, Calls.script(), new VariableExpression("failure$")));
        guard.addCatch(new CatchStatement(new Parameter(ClassHelper.THROWABLE_TYPE, "failure$"), report));
        return guard;
    }

    private static String prepared(Source source, Diagnostics found) {
        if (source.text().indexOf('\0') >= 0) {
            throw new SirException(
                    Code.FILE,
                    source.span(0, 0, 0),
                    "this is not a text file",
                    "a script is plain text; save it as such from your editor");
        }
        String text = Repairs.plainSpaces(source.text(), new CodeMask(source.text()).code);
        CodeMask mask = new CodeMask(text);
        Blocks blocks = new Blocks(mask.code);
        Notation.check(source, mask, blocks, found);
        found.throwErrors();
        Brackets.check(source, mask);
        if (mask.strayDollar >= 0) {
            throw new SirException(
                    Code.SYNTAX,
                    source.at(mask.strayDollar, 1),
                    "in double quotes, $ starts the name of a variable",
                    "for the sign itself write \\$, or put the text in single quotes");
        }
        return Repairs.apply(Backslashes.hide(text, mask), mask.code, blocks);
    }

    private static CompilerConfiguration configuration() {
        CompilerConfiguration configuration = new CompilerConfiguration();
        configuration.setScriptBaseClass(ScriptBase.class.getName());
        // A script's call sites mostly run once, and linking each with invokedynamic costs a millisecond.
        configuration.getOptimizationOptions().put(CompilerConfiguration.INVOKEDYNAMIC, false);
        configuration.getOptimizationOptions().put("asmResolving", false);
        configuration.setDisabledGlobalASTTransformations(
                Set.of("groovy.grape.GrabAnnotationTransformation", "org.spockframework.compiler.SpockTransform"));
        return configuration;
    }
}
