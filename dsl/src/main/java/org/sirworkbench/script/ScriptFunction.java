package org.sirworkbench.script;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.NumericFunction;
import org.sirworkbench.syntax.Failures;

/** A method or closure of the script, called from an equation. */
record ScriptFunction(String name, Function<Object[], Object> body, Span at) implements NumericFunction {
    @Override
    public double apply(double... arguments) {
        Object result;
        try {
            result = body.apply(Arrays.stream(arguments).boxed().toArray());
        } catch (CancellationException e) {
            throw e;
        } catch (Exception | AssertionError | StackOverflowError e) {
            Throwable failure = Failures.unwrapped(e);
            throw new SirException(
                    at,
                    call(arguments) + " failed: "
                            + String.valueOf(Objects.requireNonNullElse(failure.getMessage(), failure))
                                    .lines()
                                    .findFirst()
                                    .orElse(""),
                    "a function in an equation takes numbers (as doubles) and returns a number");
        }
        if (result instanceof Boolean truth) {
            return truth ? 1 : 0;
        } else if (result instanceof Number number) {
            return number.doubleValue();
        }
        throw new SirException(
                at,
                call(arguments) + " gives " + Failures.describe(result) + ", not a number",
                "make its last line a number in every case");
    }

    private String call(double... arguments) {
        return name + Arrays.stream(arguments).mapToObj(Numbers::brief).collect(Collectors.joining(", ", "(", ")"));
    }
}
