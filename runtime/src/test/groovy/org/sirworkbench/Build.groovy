package org.sirworkbench

import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Op
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Model
import org.sirworkbench.model.Scenario

/** Short ways to build models in tests. */
class Build {
    static Expr e(value) {
        value instanceof Expr ? value : value instanceof Number ? Expr.number(value as double) : Expr.name(value as String)
    }

    static Expr op(Op op, Object... arguments) {
        op.of(arguments.collect { e(it) } as Expr[])
    }

    static Expr product(Object... factors) {
        factors.collect { e(it) }.inject { a, b -> a.times(b) }
    }

    static Scenario equations(Map rates, Map start, double end) {
        def model = Model.builder('')
        rates.each { name, rate -> model.derivative(Expr.name(name), e(rate)) }
        start.each { name, value -> model.initial(name as String, value as double) }
        Scenario.of(model.build()).time(org.sirworkbench.time.TimeSpan.of(0, end, end / 10)).build()
    }

    static Scenario sir(double beta, double gamma, double susceptible, double infected, double end) {
        def model = Model.builder('SIR')
                .flow(Flow.of(e('S'), e('I'), product('beta', 'S', 'I').div(e('N'))).named('infections'))
                .flow(Flow.of(e('I'), e('R'), product('gamma', 'I')))
                .build()
        Scenario.of(model).param('beta', beta).param('gamma', gamma).initial('S', susceptible).initial('I', infected).time(0, end).build()
    }

    static boolean near(actual, expected, double tolerance = 1e-6) {
        assert Math.abs((actual as double) - (expected as double)) <= tolerance * Math.abs(expected as double)
        true
    }
}
