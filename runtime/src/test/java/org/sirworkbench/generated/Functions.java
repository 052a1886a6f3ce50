package org.sirworkbench.generated;

import java.util.List;
import java.util.Map;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.NumericFunction;

/** The script functions that generated models call, in Java and as a script has them. */
final class Functions {
    static final String SCRIPT = """
            def hill(x) { x*x/(1 + x*x) }
            def gate(x) { x % 3 < 1.3 ? 1 : 0.6 }
            def listed(x) { [0.5, 1.5, 1, 2][x as int]*1 }
            """;

    private static final double[] LIST = {0.5, 1.5, 1, 2};
    private static final Map<String, NumericFunction> ALL = Map.of(
            "hill", x -> x[0] * x[0] / (1 + x[0] * x[0]),
            "gate", x -> x[0] % 3 < 1.3 ? 1 : 0.6,
            "listed", x -> LIST[(int) x[0]]);

    private Functions() {}

    /** 'hill' is smooth, 'gate' jumps, and 'listed' fails from 4 on. */
    static Expr call(String name, Expr argument) {
        return new External(name, ALL.get(name), List.of(argument));
    }

    static boolean has(String name) {
        return ALL.containsKey(name);
    }
}
