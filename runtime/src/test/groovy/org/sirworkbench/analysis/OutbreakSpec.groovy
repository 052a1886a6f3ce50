package org.sirworkbench.analysis

import java.util.function.Predicate
import org.sirworkbench.Build
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.model.Flow
import org.sirworkbench.model.Model
import org.sirworkbench.model.Scenario
import org.sirworkbench.settings.SolverMethod
import org.sirworkbench.settings.SolverSettings
import org.sirworkbench.settings.StochasticSettings
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.run

class OutbreakSpec extends Specification {
    static final String SIR = 'S >> I, beta*S*I/1000; I >> R, I'
    static final Predicate ALL = { true }

    static Outbreak outbreak(Simulation run) {
        Outbreak.of(run).get()
    }

    /** Those left susceptible, from the final size relation of Kermack and McKendrick. */
    static double escaped(double r0, double susceptible, double infected) {
        (1..200).inject(0d) { left, round -> susceptible / Math.exp(r0 * (susceptible + infected - left) / 1000) }
    }

    def 'an epidemic with some immune at the start follows the final size relation'() {
        given:
        def sir = run(SIR, 60, beta: 3, S: 790, I: 10, R: 200)
        double infections = 790 - escaped(3, 790, 10)

        expect:
        close([sir.r0(), sir.herdThreshold(), sir.rt(0), sir.rt(60)], [3, 2 / 3, 2.37, 0.003 * (790 - infections)])
        close(sir.attackRate(), (infections + 10) / 1000)
        sir.stateOfR0() == [S: 1000d]
        verifyAll(outbreak(sir)) {
            [headline(), infected(), hosts()] == ['I', ['I'], ['S', 'I', 'R']]
            close([population(ALL), immuneAtStart(), it.infections(ALL), cases(ALL)], [1000, 200, infections, infections + 10])
            close(infectionsByPopulation().values(), [infections])
            close(growthAtEnd(), 0.003 * (790 - infections) - 1)
            close(duration(), sir.duration('I', 1))
            [population { false }, cases { false }] == [0d, 0d]
            [hasSusceptibles(ALL), grows(), isSeeded()].every()
            ![hasSusceptibles { false }, repeats(), isRenewed(), hasNewcomers(), isUnfinished()].any()
        }
    }

    def 'with beta #beta and #seed infected, by t = #end'() {
        expect:
        outbreak(run(SIR, end, beta: beta, S: 1000 - seed, I: seed, R: 0)).with { [grows(), isUnfinished(), isSeeded()] } == flags

        where:
        beta | seed | end | flags
        3    | 1    | 1   | [true, true, true]
        3    | 1    | 9   | [true, true, true]
        0.5  | 1    | 2   | [false, true, true]
        0.5  | 1    | 20  | [false, false, true]
        3    | 0    | 9   | [false, false, false]
    }

    def 'seeds are cases, and a move among the infected is not'() {
        given:
        def seir = run('S >> E, 2*S*I/1000; E >> I, E; I >> R, I; at 5: S >> E, 6 & S >> I, 4; at 6: E >> I, E/2', 150, S: 1000, E: 0, I: 0, R: 0)

        expect:
        outbreak(seir).headline() == 'I'
        outbreak(seir).grows()
        close(outbreak(seir).infections(ALL), 1000 - escaped(2, 990, 10))
    }

    def 'where people are infected again, the attack rate counts each once'() {
        given: 'at its equilibrium, so the force of infection is 1 throughout'
        def sis = run('S >> I, 2*S*I/1000; I >> S, I', 3, S: 500, I: 500)

        expect:
        outbreak(sis).repeats() && outbreak(sis).isRenewed()
        close(outbreak(sis).infections(ALL), 1500)
        close(sis.attackRate(), 1 - 0.5 * Math.exp(-3))
    }

    def 'the attack rate is withheld where first infections cannot be told: #more'() {
        when:
        run("$SIR; $more", 30, beta: 3, S: 990 - immune, I: 10, R: immune).attackRate()

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.WITHHELD]

        where:
        more                          | immune
        'none >> S, 100'              | 0
        'R >> S, R'                   | 100
        'R >> S, R; at 1: S >> R, 10' | 0
    }

    def 'with fixed steps of #method the cases are what the susceptibles lose'() {
        given:
        def sir = Simulation.of(builder(SIR, 10, beta: 3, S: 990, I: 10, R: 0).solver(SolverSettings.of(method).withStep(0.25)).build())

        expect:
        close(outbreak(sir).infections(ALL), 990 - sir.last('S'), 1e-12)

        where:
        method << [SolverMethod.EULER, SolverMethod.RK4]
    }

    def 'with Euler steps each rate holds for its step'() {
        given:
        def sis = Simulation.of(builder('S >> I, 2*S*I/1000; I >> S, I', 1, S: 900, I: 100)
                .solver(SolverSettings.of(SolverMethod.EULER).withStep(0.5)).build())

        expect: 'I goes from 100 to 140'
        close(outbreak(sis).infections(ALL), 90 + 0.14 * 860)
    }

    def 'in a stochastic run the cases are those that happened, with the seeds'() {
        given:
        def model = inputs('S >> E, 1.5*S*I/1000; E >> I, E; I >> R, I; every 1: S >> I, 1', 3, S: 900, E: 50, I: 50, R: 0)
        def simulator = model.simulator(new StochasticSettings(1, 7, StochasticSettings.Method.EXACT, Double.NaN, Span.NONE))
        def path = Simulation.of(new Trajectory(model, { simulator.run(0, null, it) }),
                new Firings(simulator.flows(), { simulator.runCounting(0, null, it) }))

        expect:
        outbreak(path).infections(ALL) == 900 - path.last('S')

        when:
        outbreak(path).grows()

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.WITHHELD]
    }

    def 'R0 is taken before interventions, and warns if #rate still varies with time'() {
        given:
        def sir = run("b = $rate; S >> I, b*S*I/1000; I >> R, I; after 0: beta *= 0.5", beta: 3, a: a, S: 999, I: 1, R: 0)

        expect:
        close(sir.r0(), 3)
        close(sir.rt(0), 1.5 * 0.999)
        (Code.RATES_VARY in sir.warnings()*.code()) == varies

        where:
        rate                           | a   | varies
        'beta*(1 + a*sin(t))'          | 0.1 | true
        'beta*(1 + a*sin(t))'          | 0   | false
        'beta*(1 + sin(t)*a)'          | 0.1 | true
        'beta*(1 + sin(t)*a)'          | 0   | false
        'beta*(1 + sin(t)*sin(t) + a)' | 0   | true
        'beta*if(a, cos(t), 1)'        | 0   | false
        'beta*if(a, 1, 1 + sin(t)/2)'  | 0   | true
    }

    def 'a model with no infection has no outbreak'() {
        expect:
        Outbreak.of(run('dX = -X', X: 1)).empty
    }

    def 'R0 takes the value that the model gives for a forced rate'() {
        given:
        def model = Model.builder('').flow(Flow.of(Expr.name('S'), Expr.name('I'), Build.product('b', 'S', 'I')))
                .flow(Flow.outOf(Expr.name('I'), Expr.name('I'))).unforced(Expr.name('b'), Expr.number(0.02))

        expect:
        close(Simulation.of(Scenario.of(model.build()).param('b', 0.05).initial('S', 99).initial('I', 1).build()).r0(), 2)
    }

    def 'rates that vary with time are taken at the start of the run'() {
        expect:
        close(Simulation.of(builder('dX = t - X', 1, X: 0).time(3, 9).build()).equilibrium().value('X'), 3)
    }

    def 'the headline of #text is #name'() {
        expect:
        outbreak(run(start, text)).headline() == name

        where:
        text                                                                                                | start                               | name
        'S >> A, S*Y/9; A >> Y, A; Y >> R, Y'                                                               | [S: 9, A: 1, Y: 0, R: 0]            | 'Y'
        'S >> A, S*(A + Iso)/9; A >> Iso, A; Iso >> R, Iso'                                                 | [S: 9, A: 1, Iso: 0, R: 0]          | 'Iso'
        'Sh >> Yh, Sh*Iv/9; Yh >> Rh, Yh; Sv >> Iv, Sv*Yh/9; none >> Sv, 9; Sv >> none, Sv; Iv >> none, Iv' | [Sh: 9, Yh: 1, Rh: 0, Sv: 9, Iv: 0] | 'Yh'
    }

    def 'a few reinfections, too few to outnumber the people, are noticed'() {
        given: 'at its equilibrium, with a force of infection of 0.25'
        def sis = run('S >> I, 1.25*S*I/1000; I >> S, I', 1, I: 200, S: 800)

        expect:
        outbreak(sis).repeats() && !outbreak(sis).hasNewcomers()
        close(sis.attackRate(), 1 - 0.8 * Math.exp(-0.25))
    }

    def 'with births, cases repeat once they outnumber those who could be cases at the start'() {
        given: 'at its equilibrium, with 75 new cases in each unit of time, and 325 who are not immune'
        def endemic = outbreak(run(EquilibriumSpec.VITAL, end, beta: 4, S: 250, I: 75, R: 675))

        expect:
        endemic.hasNewcomers()
        endemic.repeats() == repeats

        where:
        end   | repeats
        3.333 | false
        3.34  | true
    }

    def 'where the susceptibles are what the rest leave, they are counted in the population'() {
        given:
        def sis = outbreak(run('dI = 2*(1000 - I)*I/1000 - I', 3, I: 500))

        expect:
        close([sis.population(ALL), sis.infections(ALL)], [1000, 1500])
    }

    def 'growth is seen when #why'() {
        expect:
        outbreak(run("b = $rate; S >> I, b*S*I/1000; I >> R, I", 6, S: 999, I: 1, R: 0)).grows()

        where:
        rate                | why
        '0.5 + t/3'         | 'it begins smoothly, on the way'
        '0.5 + 2*(t > 5.9)' | 'it begins at a late switch'
    }

    def 'an epidemic far below its peak is unfinished (#unfinished) if #why'() {
        expect:
        outbreak(run("b = $rate; S >> I, b*S*I/1000; I >> R, I", end, S: 1000 - seed, I: seed, R: 0)).isUnfinished() == unfinished

        where:
        rate                 | seed | end | unfinished | why
        '0.01'               | 500  | 5.5 | true       | 'it is still under way'
        '0.01'               | 500  | 7   | false      | 'it has ended'
        '0.01 + 9*(t > 8.9)' | 500  | 9   | true       | 'it is rising again'
        '0.01'               | 50   | 4.3 | true       | 'it is above a hundredth of that peak'
    }
}
