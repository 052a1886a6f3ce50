package org.sirworkbench.syntax.support;

import groovy.lang.Closure;
import groovy.lang.MissingMethodException;
import groovy.lang.Script;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.FormatHelper;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.sirworkbench.expr.Op;
import org.sirworkbench.syntax.Source;

/** The class that every script extends. It joins the compiled script to its text and to the words of the language. */
public abstract class ScriptBase extends Script {
    private Source sirSource;
    private Vocabulary sirVocabulary;

    public void attach(Source source, Vocabulary vocabulary) {
        sirSource = source;
        sirVocabulary = vocabulary;
    }

    public final Source source() {
        return sirSource;
    }

    final ScriptVariables variables() {
        return (ScriptVariables) getBinding();
    }

    final Vocabulary vocabulary() {
        return sirVocabulary;
    }

    /** A method written in this script or in another of the session. */
    final Optional<Function<Object[], Object>> method(String name) {
        return Stream.concat(Stream.of(this), sirVocabulary.scripts().stream())
                .filter(script -> !name.equals("run")
                        && Arrays.stream(script.getClass().getDeclaredMethods())
                                .map(Method::getName)
                                .anyMatch(name::equals))
                .findFirst()
                .map(script -> arguments -> script.getMetaClass().invokeMethod(script, name, arguments));
    }

    /** Whether another script of the session has given this name to a function, which then wins over a word. */
    final boolean hasFromOthers(String name) {
        return sirVocabulary.scripts().size() > 1
                && (method(name).isPresent() || getBinding().getVariables().get(name) instanceof Closure);
    }

    /** Reached for a method of an included script, a bare function such as exp, or a word that is called indirectly. */
    public Object methodMissing(String name, Object arguments) {
        Object[] given = InvokerHelper.asArray(arguments);
        if (getBinding().hasVariable(name) && getBinding().getVariable(name) instanceof Closure<?> closure) {
            return closure.call(given);
        }
        boolean own = Arrays.stream(getClass().getDeclaredMethods())
                .anyMatch(method -> method.getName().equals(name));
        if (!own && method(name).isPresent()) {
            return method(name).get().apply(given);
        }
        Op op = Op.functions().get(name);
        if (op != null && given.length == op.arity() && Arrays.stream(given).allMatch(Number.class::isInstance)) {
            return op.apply(Arrays.stream(given)
                    .mapToDouble(value -> ((Number) value).doubleValue())
                    .toArray());
        }
        if (own || !sirVocabulary.words().contains(name)) {
            throw new MissingMethodException(name, getClass(), given);
        }
        return Hooks.indirect(this, name, Arrays.asList(given));
    }

    @Override
    public void println() {
        sirVocabulary.print("\n");
    }

    @Override
    public void println(Object value) {
        sirVocabulary.print(FormatHelper.toString(value) + "\n");
    }

    @Override
    public void print(Object value) {
        sirVocabulary.print(FormatHelper.toString(value));
    }

    @Override
    public void printf(String format, Object value) {
        printf(format, value instanceof List<?> list ? list.toArray() : new Object[] {value});
    }

    @Override
    public void printf(String format, Object[] values) {
        sirVocabulary.print(String.format(Locale.ROOT, format, values));
    }
}
