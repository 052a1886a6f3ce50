package org.sirworkbench.model;

import java.util.Optional;
import java.util.OptionalDouble;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;

/**
 * A number that went into a model when the model was written. A parameter of the same name cannot change that part of
 * it, so it is held to this value. Internal.
 *
 * @param condition if the number only decided this condition, it may take any value that decides it the same way. The
 *     names in it have their values at the time as fallbacks
 */
public record StructuralUse(String name, double value, Purpose kind, Optional<Expr> condition, Span at) {
    /** What the number did. */
    public enum Purpose {
        STRATA("sizes the strata"),
        INDEX("picks a group or an entry"),
        CONDITION("decides an 'if' of the model"),
        VALUE("is read by Groovy code in the model");

        private final String words;

        Purpose(String words) {
            this.words = words;
        }

        /**
         * Whether the numbers that this one was worked out from are held too. A mere value is a copy, like any other.
         */
        public boolean isInherited() {
            return this != VALUE;
        }
    }

    /** A model that gives the name a value of its own may mean something else by it. */
    public boolean isParameterOf(Model model) {
        Equation given = model.defaults().get(name);
        return given == null
                ? !model.allNames().contains(name) || model.parameters().containsKey(name)
                : isKeptBy(given);
    }

    public boolean isKeptBy(Equation setting) {
        return Evaluator.constant(setting.value()).equals(OptionalDouble.of(value));
    }

    /** @param attempt such as "set" or "varied" */
    public Diagnostic refusal(String attempt, Span where) {
        return Diagnostic.error(
                        Code.STRUCTURE,
                        where,
                        "'" + name + "' also " + kind.words + ", so it cannot be " + attempt,
                        "make a model for each value: def make(" + name + ") { model { … } }")
                .also(at, note());
    }

    public Diagnostic doubt(Span where) {
        return Diagnostic.warning(
                        Code.COPIED_VALUE,
                        where,
                        "the script's '" + name + "' " + kind.words + ", which does not follow this value",
                        "if they are different things, rename one; if not, make a model for each value: def make("
                                + name + ") { model { … } }")
                .also(at, note());
    }

    private String note() {
        return "this was settled with " + name + " = " + Numbers.brief(value);
    }
}
