package org.sirworkbench.analysis

import java.time.LocalDate
import java.util.stream.Stream
import org.sirworkbench.Build
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Index
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Model
import org.sirworkbench.model.Scenario
import org.sirworkbench.model.StructuralUse
import org.sirworkbench.time.TimeSpan
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.run
import static org.sirworkbench.Sketch.step

class SimulationSpec extends Specification {
    static final String CHAIN = 'first: A >> B, k*A; B >> none, B; both = A + B'

    def 'a chain of decays has the values, rows, total, peak and duration of its closed form'() {
        given: 'A = exp(-2t) and B = 2(exp(-t) - exp(-2t))'
        def chain = run(CHAIN, 3, k: 2, A: 1, B: 0)

        expect:
        close([0, 0.7, 2.9].collect { chain.value('A', it) }, [0, 0.7, 2.9].collect { Math.exp(-2 * it) })
        close(chain.value('first', 1), 2 * Math.exp(-2))
        close(chain.last('both'), 2 * Math.exp(-3) - Math.exp(-6))
        close(chain.total('first'), 1 - Math.exp(-6))
        close([chain.peak('B').value(), chain.peak('B').time()], [0.5, Math.log(2)], 1e-7)
        close(chain.duration('B', 0.375), Math.log(3))
        chain.column('time').size() == 4
        chain.column('both').size() == 4
        chain.table().names() == ['time', 'A', 'B', 'first']
        chain.column('A').is(chain.table().column('A'))
        close(chain.table().numbers('A'), (0..3).collect { Math.exp(-2 * it) })
        close(chain.table().numbers('first'), [0] + (1..3).collect { Math.exp(2 - 2 * it) - Math.exp(-2 * it) })
        chain.warnings().empty
    }

    def 'a question with no answer is refused with #code'() {
        when:
        ask(run(CHAIN, k: 2, A: 1, B: 0))

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [code]

        where:
        code                | ask
        Code.TIME           | { it.value('A', 11) }
        Code.NO_SUCH_RESULT | { it.total('A') }
        Code.DATE           | { it.column('date') }
        Code.UNKNOWN_NAME   | { it.inputs().with('kk', 1) }
        Code.COMPUTED       | { it.inputs().with('both', 1) }
        Code.TIME           | { it.inputs().until(-1) }
        Code.LIMIT          | { Rows.requireRoom(5_000_000, 6, Span.NONE) }
        Code.BAD_VALUE      | { Simulation.of(it.inputs().with('k', Double.NaN)).equilibrium() }
    }

    def 'a run of #text warns with #codes'() {
        when:
        def result = run(text, S: 1, I: 1).tap(ask)

        then:
        result.warnings()*.code() == codes

        where:
        text                                     | ask                     | codes
        'S >> I, S'                              | { it.duration('I', 1) } | [Code.CUT_SHORT]
        'S >> I, S; u = 1/(I - 1)'               | { it.value('u', 0) }    | [Code.UNDEFINED_OUTPUT]
        'S >> I, S; u = 1/(I - 1)'               | { it.column('u') }      | [Code.UNDEFINED_OUTPUT]
        'dS = -1; dI = 1'                        | { it.last('S') }        | [Code.NEGATIVE]
        'dS = -0.100005; dI = 0'                 | { it.last('S') }        | []
        'k = -0.01; S >> I, k*I'                 | { it.last('S') }        | [Code.NEGATIVE]
        'k = if(t < 5, 1, -1); S >> I, 0.01*k*I' | { it.last('S') }        | [Code.NEGATIVE]
        'gap = S - 2*I; S >> I, 0.1*gap'         | { it.last('S') }        | []
    }

    def 'equations that are not an epidemic may go below zero'() {
        expect:
        run('dX = -1', X: 1).tap { last('X') }.warnings().empty
    }

    def 'a long run is doubted only if it is chaotic'() {
        given:
        def lorenz = run('dX = 10*(Y - X); dY = X*(28 - Z) - Y; dZ = X*Y - 8/3*Z', 48, X: 1, Y: 1, Z: 1).tap { last('X') }

        expect: 'errors of 1e-10 grow as exp(0.9 t), once the run has reached the attractor'
        lorenz.warnings()*.code() == [Code.INACCURATE]
        lorenz.warnings()[0].message() =~ /by t = (18|24|30|36|42) /
        with(run('dX = Y; dY = -X', 250, X: 0, Y: 1)) {
            close(last('X'), Math.sin(250), 1e-6)
            trajectory().stepCount() > 400
            warnings().empty
        }
    }

    def 'a trajectory is solved once, and finds the step of a time before and after that'() {
        given:
        def model = inputs('dX = 0', X: 1)
        int solved = 0
        def steps = (0..4).collect { step(model, it, it + 1) { [1] } }
        def source = { solved++; steps.each(it.&accept) }
        def path = new Trajectory(model, source)

        expect:
        [2.5, 0, 0.5, 1, 3, 4.5].collect { path.stepAt(it).from() } == [2d, 0d, 0d, 1d, 3d, 4d]
        path.last().is(steps.last())
        solved == 1
        new Trajectory(model, source).stepCount() == 5
    }

    def 'inputs replace numbers, leave the original alone, and make a scenario of their own'() {
        given:
        def base = inputs(CHAIN, k: 2, A: 4, B: 0)
        def changed = base.with('k', 3).scaled('A', 2.5).until(1)

        expect:
        base.names() == ['k', 'A', 'B']
        ['k', 'A', 'both', 'nothing'].collect(base.&accepts) == [true, true, false, false]
        [base, changed].collect { [it.value('k'), it.value('A'), it.time().to()] } == [[2d, 4d, 10d], [3d, 10d, 1d]]
        changed.compiled().is(base.compiled())
        close([Simulation.of(changed), Simulation.of(changed.toScenario())]*.last('A'), [10 * Math.exp(-3)] * 2)
    }

    def 'inputs reach one group or all of them'() {
        given:
        def (x, k) = ['X', 'k'].collect { Expr.name(it, Index.over('age')) }
        def model = Model.builder('').strata(Expr.name('age'), ['young', 'old']).flow(Flow.outOf(x, k.times(x)))
                .param('k', 1).initial(Expr.name('X'), new Expr.Grouped([young: Expr.number(2), old: Expr.number(3)], false, Span.NONE))
        def changed = Inputs.of(Scenario.of(model.build()).time(0, 1).build()).with('k[old]', 2).scaled('X', 10)

        expect:
        changed.values('k') == [1, 2] as double[]
        close([Simulation.of(changed), Simulation.of(changed.toScenario())]*.last('X'), [20 / Math.E + 30 * Math.exp(-2)] * 2)
        Rows.names(changed.scenario()) == ['X', 'X[young]', 'X[old]']
    }

    def 'a legend has the word of the user, or else the usual one'() {
        given:
        def prepared = Inputs.of(Build.sir(0.3, 0.1, 99, 1, 10).derive().label(Expr.name('I'), 'Sick').build()).prepared()

        expect:
        prepared.legend('I').contains('Sick')
        prepared.legend('S').toLowerCase().contains('susceptible')
    }

    def 'a warning names the time or the flow at fault: #words'() {
        expect:
        run(text, S: 1, I: 1).tap { column('u') }.warnings()*.message().any { it.contains(words) }

        where:
        text                                   | words
        'S >> I, S; u = 1/(t - 4)'             | 'u is Infinity at t = 4'
        'u = -0.01; S >> I, u*I'               | 'from S to I runs backward'
        'u = -0.01; none >> I, u*I; S >> I, S' | 'from outside to I runs backward'
        'u = -0.01; dS = -u*S*I; dI = u*S*I'   | 'from S to I runs backward'
    }

    def 'a value counts as below zero beyond a ten-thousandth of the largest'() {
        expect:
        run("dS = -$fall; dI = 0", S: 100, I: 1000).tap { last('S') }.warnings()*.code() == codes

        where:
        fall   | codes
        10.005 | []
        10.02  | [Code.NEGATIVE]
    }

    def 'rows have dates where there is a calendar, and a table too large to hold is refused'() {
        given:
        def dated = builder('dX = 0', 1, X: 1).time(new TimeSpan(0, 2, 1, Optional.of(LocalDate.of(2020, 2, 28)), Span.NONE)).build()
        def wide = inputs('dA = 1; dB = 1; dC = 1; dD = 1; dE = 1', A: 0, B: 0, C: 0, D: 0, E: 0)

        expect:
        Simulation.of(dated).with { [scenario(), table().names()] } == [dated, ['time', 'date', 'X']]

        when:
        Simulation.of(wide.over(TimeSpan.of(0, 4.2, 1e-6))).table()

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.LIMIT]
    }

    def '#name cannot be varied, and the remedy has "#words"'() {
        given:
        def schedule = new Expr.Schedule(false, [0, 6].collect(Build.&e), [1, 2].collect(Build.&e), Span.NONE)
        def model = Model.builder('').define(Expr.name('u'), Build.product('a', 'X')).derivative(Expr.name('X'), Build.product('k', 'u', 'n'))
                .param('a', 1).param('n', 3).param(Expr.name('k'), schedule).initial('X', 1)
                .structural(new StructuralUse('n', 3, StructuralUse.Purpose.STRATA, Optional.empty(), Span.NONE))
        def base = Inputs.of(Scenario.of(model.build()).build())

        when:
        base.with(name, 2)

        then:
        !base.accepts(name)
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [code]
        fault.diagnostics()[0].remedy().contains(words)

        where:
        name | code           | words
        'n'  | Code.STRUCTURE | 'a model for each value'
        'k'  | Code.COMPUTED  | 'in the schedule'
        'u'  | Code.COMPUTED  | 'computed from: a'
    }

    def 'one entry of a table by two dimensions reaches a scenario of its own, and so does the count of a flow by groups'() {
        given:
        def x = Expr.name('X', Index.over('age'), Index.over('town'))
        def model = Model.builder('').strata(Expr.name('age'), ['young', 'old']).strata(Expr.name('town'), ['a', 'b'])
                .flow(Flow.outOf(x, x).named('out')).initial('X', 1)
        def changed = Inputs.of(Scenario.of(model.build()).time(0, 1).build()).with('X[old,a]', 5).toScenario()

        expect:
        Inputs.of(changed).values('X') == [1, 1, 5, 1] as double[]
        close(['out', 'out[old,a]'].collect(Simulation.of(changed).&total), [8, 5].collect { it * (1 - 1 / Math.E) })
    }

    def 'a run too long to keep is made again when it is asked for'() {
        given:
        def model = inputs('dX = 0', X: 1)
        def one = step(model, 0, 1) { [1] }
        int solved = 0
        def path = new Trajectory(model, { observer -> solved++; steps.times { observer.accept(one) } })

        when:
        2.times { path.replay(Stream.builder()) }

        then:
        solved == times

        where:
        steps  | times
        70_000 | 1
        80_000 | 2
    }
}
