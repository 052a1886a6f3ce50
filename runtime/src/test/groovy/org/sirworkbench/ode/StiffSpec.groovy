package org.sirworkbench.ode

import static org.sirworkbench.Build.e
import static org.sirworkbench.Build.equations
import static org.sirworkbench.Build.near
import static org.sirworkbench.Build.op
import static org.sirworkbench.Build.product

import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Op
import org.sirworkbench.settings.SolverMethod
import org.sirworkbench.settings.SolverSettings
import spock.lang.Specification

/** The reference values are those of the Bari Test Set for IVP Solvers. */
class StiffSpec extends Specification {
    static Simulation solve(scenario, String method) {
        Simulation.of(scenario.derive().solver(SolverSettings.of(SolverMethod.named(method, Span.NONE))).build())
    }

    static sum(Map terms) {
        terms.collect { name, factor -> product(factor, name) }.inject { a, b -> a + b }
    }

    def '#method solves Robertson over eleven decades'() {
        given:
        def back = product(1e4, 'B', 'C')
        def on = product(3e7, 'B', 'B')
        def run = solve(equations([A: back - product(0.04, 'A'), B: product(0.04, 'A') - back - on, C: on], [A: 1], 1e11), method)

        expect:
        near(run.last('A'), 0.2083340149701255e-7, 1e-5)
        near(run.last('B'), 0.8333360770334713e-13, 1e-5)
        run.trajectory().stepCount() < 20_000

        where:
        method << ['auto', 'stiff', 'bdf']
    }

    def '#method solves HIRES'() {
        given:
        def binding = product(280, 'Y6', 'Y8')
        def run = solve(equations([
                Y1: sum(Y1: -1.71, Y2: 0.43, Y3: 8.32) + e(0.0007), Y2: sum(Y1: 1.71, Y2: -8.75), Y3: sum(Y3: -10.03, Y4: 0.43, Y5: 0.035),
                Y4: sum(Y2: 8.32, Y3: 1.71, Y4: -1.12), Y5: sum(Y5: -1.745, Y6: 0.43, Y7: 0.43),
                Y6: sum(Y4: 0.69, Y5: 1.71, Y6: -0.43, Y7: 0.69) - binding, Y7: binding - product(1.81, 'Y7'), Y8: product(1.81, 'Y7') - binding,
        ], [Y1: 1, Y8: 0.0057], 321.8122), method)

        expect:
        near(run.last('Y1'), 0.7371312573325668e-3, 1e-5)
        near(run.last('Y6'), 0.6238968252742796e-2, 1e-5)

        where:
        method << ['auto', 'stiff', 'bdf']
    }

    def '#method solves van der Pol with mu = 1000'() {
        given:
        def run = solve(equations([X: e('V'), V: product(1000, e(1) - product('X', 'X'), 'V') - e('X')], [X: 2], 2000), method)

        expect:
        near(run.last('X'), 1.706167732170483, 1e-5)

        where:
        method << ['auto', 'stiff', 'bdf']
    }

    def 'the curve between long stiff steps is right too'() {
        given: 'the solution of Prothero and Robinson is 2 + sin t'
        def run = solve(equations([X: product(-1e7, e('X') - e(2) - op(Op.SIN, 't')) + op(Op.COS, 't')], [X: 2], 20), method)

        expect:
        (1..199).every { near(run.value('X', it / 10d), 2 + Math.sin(it / 10d)) }

        where:
        method << ['auto', 'stiff', 'bdf']
    }
}
