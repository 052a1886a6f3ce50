package org.sirworkbench.library;

import java.util.List;
import java.util.Map;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.ModelBuilder;
import org.sirworkbench.model.Slider;

/** What the built-in models share: their compartments and the way a parameter is declared. */
final class Parts {
    static final Name S = Expr.name("S");
    static final Name E = Expr.name("E");
    static final Name I = Expr.name("I");
    static final Name R = Expr.name("R");
    static final Name N = Expr.name("N");
    static final Name BETA = Expr.name("beta");
    static final Name GAMMA = Expr.name("gamma");
    static final Name SIGMA = Expr.name("sigma");
    static final Name MU = Expr.name("mu");

    private Parts() {}

    /** Declares a parameter with its default, range and label. */
    static Name parameter(ModelBuilder model, String name, double value, double low, double high, String label) {
        model.param(name, value).slider(new Slider(name, low, high, 0, label, Span.NONE));
        return Expr.name(name);
    }

    /** Defines a derived value with its label. */
    static Name derived(ModelBuilder model, Name name, Expr formula, String label) {
        model.define(name, formula).slider(new Slider(name.name(), Double.NaN, Double.NaN, 0, label, Span.NONE));
        return name;
    }

    static void start(ModelBuilder model, Name compartment, double value, double high) {
        String label = Map.of(S, "Susceptible", E, "Exposed", I, "Infectious", R, "Recovered")
                        .get(compartment) + " at the start";
        model.initial(compartment.name(), value).slider(new Slider(compartment.name(), 0, high, 0, label, Span.NONE));
    }

    static void infection(ModelBuilder model, Name target, Expr rate) {
        model.flow(Flow.of(S, target, rate).named("infections"));
    }

    /** A flow in proportion to its source. */
    static void passage(ModelBuilder model, Name from, Name to, Expr rate) {
        model.flow(Flow.of(from, to, rate.times(from)));
    }

    static void deaths(ModelBuilder model, Expr rate, List<Name> compartments) {
        compartments.forEach(compartment -> model.flow(Flow.outOf(compartment, rate.times(compartment))));
    }
}
