package org.sirworkbench.syntax.transform;

import groovyjarjarantlr4.v4.runtime.BailErrorStrategy;
import groovyjarjarantlr4.v4.runtime.CharStreams;
import groovyjarjarantlr4.v4.runtime.CommonTokenStream;
import groovyjarjarantlr4.v4.runtime.atn.PredictionMode;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.groovy.parser.antlr4.GroovyLangLexer;
import org.apache.groovy.parser.antlr4.GroovyLangParser;
import org.apache.groovy.parser.antlr4.GroovySyntaxError;

/**
 * Groovy's parser builds its tables as it reads its first script, which takes as long as setting up the rest of the
 * compiler. So the two are done side by side. The bare parser shares no classes with that set-up that could lock.
 */
final class ParserWarmUp extends Thread {
    /** As deep as the command's own thread goes. */
    private static final long STACK_BYTES = 256L << 20;

    private static final AtomicBoolean DONE = new AtomicBoolean();

    private final String text;

    private ParserWarmUp(String text) {
        super(null, null, "sir parser", STACK_BYTES);
        this.text = text;
        setDaemon(true);
    }

    /** Does some work, and if this is the first script and a core is spare, has the parser read it meanwhile. */
    static <T> T during(String text, Supplier<T> work) {
        if (DONE.getAndSet(true) || Runtime.getRuntime().availableProcessors() == 1) {
            return work.get();
        }
        ParserWarmUp parser = new ParserWarmUp(text);
        parser.start();
        T made = work.get();
        try {
            parser.join();
        } catch (InterruptedException e) {
            throw new CancellationException();
        }
        return made;
    }

    @Override
    public void run() {
        GroovyLangLexer lexer = new GroovyLangLexer(CharStreams.fromString(text));
        GroovyLangParser parser = new GroovyLangParser(new CommonTokenStream(lexer));
        lexer.removeErrorListeners();
        parser.removeErrorListeners();
        parser.setErrorHandler(new BailErrorStrategy());
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        try {
            parser.compilationUnit();
        } catch (RuntimeException | GroovySyntaxError | VirtualMachineError ignored) {
            // The compiler will find the fault, or get past it in its slower mode.
        }
    }
}
