package org.sirworkbench.syntax.support;

import groovy.lang.Closure;
import groovy.lang.MissingMethodException;
import groovy.lang.MissingPropertyException;
import groovy.lang.Range;
import groovy.lang.Script;
import groovy.transform.Internal;
import java.beans.Introspector;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.codehaus.groovy.runtime.InvokerInvocationException;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Op;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.table.Column;

/** Turns whatever a running script throws into diagnostics at the script's own line. */
public final class Failures {
    /** The classes that carry out a script's own Groovy, so that what fails under them is the script's. */
    private static final Set<Class<?>> GROOVY_STAND_INS = Set.of(SafeMath.class, NumberMethods.class, ScriptBase.class);

    private Failures() {}

    public static List<Diagnostic> explain(Throwable thrown, Vocabulary vocabulary) {
        Throwable failure = unwrapped(thrown);
        if (failure instanceof SirException known) {
            Span at = place(failure.getStackTrace(), vocabulary, "");
            return known.diagnostics().stream().map(fault -> fault.orAt(at)).toList();
        } else if (failure instanceof MissingPropertyException missing) {
            return List.of(property(missing, vocabulary));
        } else if (failure instanceof MissingMethodException missing) {
            return List.of(method(missing, vocabulary));
        }
        Span at = place(failure.getStackTrace(), vocabulary, "");
        String message = Objects.requireNonNullElse(failure.getMessage(), "").strip();
        if (failure instanceof OutOfMemoryError) {
            return List.of(Diagnostic.error(
                    Code.LIMIT,
                    at,
                    "out of memory: ask for fewer rows or runs, or give Java more, as in SIR_JAVA_OPTS=-Xmx8g",
                    ""));
        } else if (failure instanceof StackOverflowError) {
            return List.of(
                    at.isKnown()
                            ? Diagnostic.error(
                                    Code.GROOVY_FAILED,
                                    at,
                                    "a function calls itself without end",
                                    "give it a case in which it stops")
                            : Diagnostic.error(
                                    Code.LIMIT,
                                    at,
                                    "a formula is too long or nested too deeply",
                                    "give its parts names of their own"));
        } else if (isOurs(failure)) {
            return List.of(ourFault(at, failure));
        } else if (failure instanceof AssertionError) {
            return List.of(Diagnostic.error(Code.GROOVY_FAILED, at, "this assertion does not hold", message));
        } else if (failure instanceof NullPointerException) {
            return List.of(Diagnostic.error(
                    Code.GROOVY_FAILED,
                    at,
                    "something on this line has no value (it is null)",
                    message.contains("null object")
                            ? message
                            : "check the names, and that each is given a value first"));
        }
        String kind = failure.getClass().getSimpleName();
        return List.of(Diagnostic.error(
                Code.GROOVY_FAILED,
                at,
                message.isEmpty() ? kind : message.lines().findFirst().orElse(""),
                "this line's Groovy failed (" + kind + "); --stacktrace shows how"));
    }

    /** What went wrong in a script's own code, in a line that names none of its generated classes. */
    public static String brief(Throwable failure) {
        if (failure instanceof MissingMethodException missing) {
            return "there is no '" + missing.getMethod() + "' that takes "
                    + (missing.getArguments().length == 0 ? "no arguments" : describeAll(missing.getArguments()));
        } else if (failure instanceof MissingPropertyException missing) {
            return "nothing is called '" + missing.getProperty() + "' there";
        }
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                .lines()
                .findFirst()
                .orElse("");
    }

    private static String describeAll(Object... values) {
        return Arrays.stream(values).map(Failures::describe).collect(Collectors.joining(", "));
    }

    /** Whether our code, and not a script's, is the nearest to where something was thrown. Libraries do not count. */
    public static boolean isOurs(Throwable failure) {
        if (failure instanceof MissingPropertyException || failure instanceof MissingMethodException) {
            return false;
        }
        for (StackTraceElement frame : failure.getStackTrace()) {
            String type = frame.getClassName().replaceFirst("\\$.*", "");
            if (String.valueOf(frame.getFileName()).endsWith(".groovy")
                    || GROOVY_STAND_INS.stream().map(Class::getName).anyMatch(type::equals)) {
                return false;
            }
            // A column is a list, and a wrong index into it is its caller's fault.
            if (type.startsWith("org.sirworkbench.") && !type.equals(Column.class.getName())) {
                return true;
            }
        }
        return false;
    }

    public static Diagnostic ourFault(Span at, Throwable failure) {
        return Diagnostic.error(
                Code.OUR_FAULT,
                at,
                "this is a fault in SIR Workbench, not in your script",
                failure.toString().lines().findFirst().orElse("")
                        + "\nplease report it, with the script and what --stacktrace prints");
    }

    public static Throwable unwrapped(Throwable thrown) {
        boolean wrapper = thrown instanceof InvokerInvocationException
                || thrown instanceof InvocationTargetException
                || thrown instanceof UndeclaredThrowableException;
        return wrapper && thrown.getCause() != null ? unwrapped(thrown.getCause()) : thrown;
    }

    /** The innermost line of a script on a stack, narrowed to {@code word} if that is on it. */
    public static Span place(StackTraceElement[] stack, Vocabulary vocabulary, String word) {
        for (StackTraceElement frame : stack) {
            for (ScriptBase script : vocabulary.scripts()) {
                if (frame.getLineNumber() > 0
                        && (script.getClass().getSimpleName() + ".groovy").equals(frame.getFileName())) {
                    return script.source().find(frame.getLineNumber(), word);
                }
            }
        }
        return Span.NONE;
    }

    /** Whether every script has a method or function of this name. */
    public static boolean isBuiltIn(String name) {
        return Op.functions().containsKey(name)
                || Arrays.stream(ScriptBase.class.getMethods())
                        .anyMatch(method -> method.getName().equals(name))
                || InvokerHelper.getMetaClass(Object.class).getMetaMethods().stream()
                        .anyMatch(method -> method.getName().equals(name));
    }

    private static Diagnostic property(MissingPropertyException missing, Vocabulary vocabulary) {
        String name = String.valueOf(missing.getProperty());
        Span at = place(missing.getStackTrace(), vocabulary, name);
        if (!isScript(missing.getType())) {
            return member(at, name, missing.getType());
        }
        if (vocabulary.words().contains(name)) {
            return Diagnostic.error(
                    Code.ARGUMENT,
                    at,
                    "'" + name + "' needs something after it",
                    "give it its arguments, or write " + name + "()");
        }
        Set<String> known = new TreeSet<>();
        vocabulary
                .scripts()
                .forEach(script -> ((Map<?, ?>) script.getBinding().getVariables())
                        .keySet()
                        .forEach(key -> known.add(key.toString())));
        return Diagnostic.error(
                Code.UNKNOWN_WORD,
                at,
                "the script has no variable called '" + name + "'",
                Spelling.nearest(name, known)
                        .map(near -> "did you mean '" + near + "'?")
                        .orElse("outside equations, a model's names are quoted: '" + name
                                + "'; a variable is made with: def " + name
                                + " = …"
                                + (at.excerpt().matches(".*\\bif\\b.*")
                                        ? "\nin a model, a condition on time or compartments is written t < 20 ? a : b, not with if"
                                        : "")));
    }

    private static Diagnostic method(MissingMethodException missing, Vocabulary vocabulary) {
        String name = missing.getMethod();
        Span at = place(missing.getStackTrace(), vocabulary, name);
        String given = describeAll(missing.getArguments());
        if (missing.getType() == Peak.class) {
            return Diagnostic.error(
                    Code.GROOVY_FAILED, at, "a peak is not one number", "write peak('I').value or peak('I').time");
        }
        boolean exists = name.equals("call")
                || name.equals("doCall")
                || (missing.getType() != null && members(missing.getType()).contains(name));
        if (exists || Op.functions().containsKey(name)) {
            return Diagnostic.error(
                    Code.ARGUMENT,
                    at,
                    (name.endsWith("all") ? "this function" : "'" + name + "'") + " cannot take "
                            + (given.isEmpty() ? "no arguments" : given),
                    "check the number and order of its arguments; names go in quotes, as in 'I'");
        }
        if (!isScript(missing.getType())) {
            return Set.of("plus", "minus", "multiply", "div", "power").contains(name)
                    ? Diagnostic.error(
                            Code.GROOVY_FAILED,
                            at,
                            "arithmetic cannot be done on " + describeType(missing.getType()) + " and " + given,
                            "for each value of a list, write: list.collect { it*2 }; for text, write: text.toDouble()")
                    : member(at, name, missing.getType());
        }
        Set<String> known = new TreeSet<>(vocabulary.words());
        known.add("println");
        vocabulary.scripts().forEach(script -> known.addAll(members(script.getClass())));
        return Diagnostic.error(
                Code.UNKNOWN_WORD,
                at,
                "there is no word '" + name + "'",
                Spelling.nearest(name, known)
                        .map(near -> "did you mean '" + near + "'?")
                        .orElse("the words are listed in the language reference, docs/language.md"));
    }

    private static Diagnostic member(Span at, String name, Class<?> type) {
        Set<String> known = type == null ? Set.of() : members(type);
        return Diagnostic.error(
                Code.UNKNOWN_WORD,
                at,
                describeType(type) + " has no '" + name + "'",
                Spelling.suggest(name, known, "it has"));
    }

    private static Set<String> members(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method ->
                        !Set.of(Object.class, ScriptBase.class, Script.class).contains(method.getDeclaringClass())
                                && !Modifier.isStatic(method.getModifiers())
                                && !method.isAnnotationPresent(Internal.class))
                .map(Method::getName)
                .filter(name -> !Set.of("getAt", "toString", "equals", "hashCode", "run")
                        .contains(name))
                .map(name -> name.matches("(get|is)[A-Z].*")
                        ? Introspector.decapitalize(name.replaceFirst("get|is", ""))
                        : name)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static boolean isScript(Class<?> type) {
        return type != null && (ScriptBase.class.isAssignableFrom(type) || Closure.class.isAssignableFrom(type));
    }

    /** What kind of thing a value is, in a user's words. */
    public static String describe(Object value) {
        return value == null
                ? "nothing (null)"
                : value instanceof CharSequence ? "the text '" + value + "'" : describeType(value.getClass());
    }

    private static String describeType(Class<?> type) {
        Map<Class<?>, String> kinds = new LinkedHashMap<>();
        kinds.put(Number.class, "a number");
        kinds.put(CharSequence.class, "text");
        kinds.put(Range.class, "a range");
        kinds.put(Collection.class, "a list");
        kinds.put(Map.class, "a map");
        kinds.put(Closure.class, "a block");
        kinds.put(Boolean.class, "true or false");
        return type == null
                ? "this"
                : kinds.entrySet().stream()
                        .filter(kind -> kind.getKey().isAssignableFrom(type))
                        .map(Map.Entry::getValue)
                        .findFirst()
                        .orElse("a "
                                + type.getSimpleName()
                                        .replaceFirst("Result$", "")
                                        .toLowerCase(Locale.ROOT));
    }
}
