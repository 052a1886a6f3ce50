package org.sirworkbench.script;

import groovy.lang.Closure;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.syntax.support.Failures;

/** A method or closure of the script, called from an equation. */
public record ScriptFunction(String name, Function<Object[], Object> body, Optional<Closure<?>> closure, Span at)
        implements NumericFunction {
    @Override
    public double apply(double... arguments) {
        Object result;
        try {
            result = body.apply(Arrays.stream(arguments).boxed().toArray());
        } catch (Exception | AssertionError | StackOverflowError e) {
            Throwable failure = Failures.unwrapped(e);
            if (failure instanceof CancellationException
                    || (failure instanceof SirException placed
                            && placed.diagnostics().get(0).at().isKnown())
                    || (failure instanceof RuntimeException
                            && !(failure instanceof SirException)
                            && Failures.isOurs(failure))) {
                throw (RuntimeException) failure;
            }
            throw new SirException(
                    Code.FUNCTION_FAILED,
                    at,
                    call(arguments) + " failed: " + Failures.brief(failure),
                    "a function in an equation takes numbers (as doubles) and returns a number");
        }
        if (result instanceof Boolean truth) {
            return truth ? 1 : 0;
        } else if (result instanceof Number number) {
            return number.doubleValue();
        }
        throw new SirException(
                Code.FUNCTION_FAILED,
                at,
                call(arguments) + " gives " + Failures.describe(result) + ", not a number",
                "make its last line a number in every case");
    }

    private String call(double... arguments) {
        return name + Arrays.stream(arguments).mapToObj(Numbers::brief).collect(Collectors.joining(", ", "(", ")"));
    }
}
