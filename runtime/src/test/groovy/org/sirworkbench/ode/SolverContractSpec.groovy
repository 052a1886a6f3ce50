package org.sirworkbench.ode

import static org.sirworkbench.Build.e
import static org.sirworkbench.Build.equations
import static org.sirworkbench.Build.near
import static org.sirworkbench.Build.op
import static org.sirworkbench.Build.product
import static org.sirworkbench.Build.sir

import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Op
import org.sirworkbench.model.Action
import org.sirworkbench.model.Intervention
import org.sirworkbench.model.Scenario
import org.sirworkbench.settings.SolverMethod
import org.sirworkbench.settings.SolverSettings
import spock.lang.Specification

/** Every integrator passes the same tests, on problems with exact solutions. */
class SolverContractSpec extends Specification {
    static final METHODS = SolverMethod.values()*.toString()

    static Simulation solve(Scenario scenario, String method) {
        def settings = SolverSettings.of(SolverMethod.named(method, Span.NONE))
        Simulation.of(scenario.derive().solver(settings.fixedStep ? settings.withStep(method == 'euler' ? 1e-4 : 1e-2) : settings).build())
    }

    static double tolerance(String method) {
        method == 'euler' ? 5e-3 : 2e-6
    }

    def '#method follows logistic growth, between rows too'() {
        given:
        def run = solve(equations([X: product('X', e(1) - e('X'))], [X: 0.01], 10), method)

        expect:
        [0.37, 4.6, 10].every { near(run.value('X', it), 1 / (1 + 99 * Math.exp(-it)), tolerance(method)) }

        where:
        method << METHODS
    }

    def '#method finds a peak and a duration between rows'() {
        given: 'Y = t exp(-t)'
        def run = solve(equations([X: -e('X'), Y: e('X') - e('Y')], [X: 1], 7), method)

        expect:
        near(run.peak('Y').value(), Math.exp(-1), tolerance(method))
        near(run.peak('Y').time(), 1, 10 * tolerance(method))
        near(run.duration('X', 0.5), Math.log(2), tolerance(method))

        where:
        method << METHODS
    }

    def '#method follows a rate that varies with time'() {
        expect:
        near(solve(equations([X: product(op(Op.COS, 't'), 'X')], [X: 1], 9), method).last('X'), Math.exp(Math.sin(9)), tolerance(method))

        where:
        method << METHODS
    }

    def '#method stops for a short switch and for events'() {
        given:
        def pulse = op(Op.IF, op(Op.AND, op(Op.GT, 't', 5.0001), op(Op.LT, 't', 5.0002)), 1e4, 0)
        def scenario = equations([X: pulse, Y: -e('Y')], [Y: 1], 8).derive()
                .intervention(new Intervention.When(op(Op.LT, 'Y', 0.5), [new Action.Change(e('Y'), Action.Operator.SET, e(1))], Span.NONE)).build()
        def run = solve(scenario, method)

        expect:
        near(run.last('X'), 1, 1e-8)
        near(run.last('Y'), Math.exp(-(8 % Math.log(2))), tolerance(method))

        where:
        method << METHODS
    }

    def '#method keeps the invariant of SIR'() {
        given:
        def run = solve(sir(3, 1, 999, 1, 12), method)

        expect:
        near(run.last('S'), 999 * Math.exp(-3 * run.last('R') / 1000), tolerance(method))
        near(run.total('infections'), 999 - run.last('S'), 1e-9)
        near(run.column('infections').sum(), run.total('infections'), tolerance(method))

        where:
        method << METHODS
    }

    def '#method keeps its digits down to 1e-100'() {
        expect:
        near(solve(equations([X: -e('X')], [X: 1], 230), method).last('X'), Math.exp(-230), 1e-5)

        where:
        method << METHODS - ['euler', 'rk4']
    }

    def '#method fills a long chain from empty'() {
        given: 'stage k holds the Poisson probability of k'
        def rates = (0..20).collectEntries { ['X' + it, it == 0 ? -e('X0') : e('X' + (it - 1)) - e('X' + it)] }

        expect:
        near(solve(equations(rates, [X0: 1], 5), method).last('X20'), Math.exp(-5) * Math.pow(5, 20) / 2432902008176640000d, 1e-5)

        where:
        method << METHODS - ['euler', 'rk4']
    }

    def '#method refuses to go through a blow-up'() {
        when:
        solve(equations([X: product('X', 'X')], [X: 1], 2), method).last('X')

        then:
        def fault = thrown(SirException)
        fault.message =~ /blows up at t = (1|0\.9999)/

        where:
        method << METHODS
    }

    def 'a singular rate is an error, not a number'() {
        when:
        solve(equations([X: e(1).div(product(e('t') - e(5), e('t') - e(5)))], [X: 1], 9), method).last('X')

        then:
        def fault = thrown(SirException)
        fault.message.contains('t = 5')

        where:
        method << ['auto', 'dp54', 'stiff', 'bdf']
    }

    def 'a rate that is all rounding error does not stall'() {
        expect:
        Math.abs(solve(equations([X: e(1) - op(Op.EXP, 'X')], [X: 1], 200), method).last('X')) < 1e-12

        where:
        method << ['auto', 'stiff', 'bdf']
    }
}
