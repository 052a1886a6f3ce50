package org.sirworkbench.stochastic

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.cli.Scripts
import org.sirworkbench.compile.Backend
import org.sirworkbench.diagnostic.SirException

/** Models with many groups, whose long sums are tables and whose exact runs follow a dependency graph. */
class IndividualsSpec extends ScriptSpecification {
    static final String PLACES = 'def random = new Random(1); def x = vector((1..n).collectEntries { [it, 5*random.nextDouble()] })'

    static final List<String> FORCES = [
        'beta*sum(j in k) { I[j]*exp(-abs(x[k] - x[j])/reach) }/8',
        'sum(j in k) { j == k ? 0 : beta*I[j]/abs(k - j)**reach }/3',
        'sum(j in k) { abs(x[k] - x[j]) < reach ? beta*I[j]/max(1, S[j] + I[j]) : 0 }/8',
        'sum(j in k) { beta*I[j]*exp(-(k - j)**2/reach)/N }*20',
        'sum(j in k) { abs(k - j) < 6 ? beta*I[j]/5 : 0 }',
        'beta*(I[k - 1] + I[k + 1])*110/N',
        'beta*sum(I)/N + 0.3*I[k]',
        '1 - exp(-beta*sum(j in k) { I[j]/sum(m in k) { exp(-abs(j - m)/reach) }*exp(-abs(j - k)/reach) })',
    ]

    static final List<List<String>> EXTRAS = [
        ['flow I[k] >> R[k], 0.3*I[k]', 'after(2) { reach = 2.5 }; during(4..5) { beta *= 0.5 }'],
        ['flow I[k] >> R[k], stay: exactly(2.5)', "every(3) { move none >> I['9'], 1 }"],
        ['flow I[k] >> R[k], 0.3*I[k]; flow R[k] >> none, 0.1*R[k]; flow none >> S[k], t < 4 ? 0.02 : 0', 'when(sum(I) >= 8) { beta = 0.5 }; when(sum(I) < 6) { beta = 1.5 }'],
        ['flow I[k] >> R[k], stay: erlang(mean: 2, stages: 2); flow R[k] >> S[k], R[k]', 'when(I[k] > 0) { move S[k + 1] >> R[k + 1], S[k + 1] }'],
        ['flow I[k] >> R[k], 0.3*I[k]', 'when(sum(I) > 12 - t) { reach = 0.5 }'],
    ]

    def 'without chance, the weights of a sum over many pairs can be varied'() {
        expect:
        near(numbers('''def w = vector((1..320).collectEntries { [it, 1] })
            model { strata k: 1..320; dX[k] = sum(j in k) { w[k]*w[j] }; initial X: 0 }
            println sweep(scenario { time 0..1 }) { vary w: [2]; measure x: last('X') }['x'][0]'''), 4 * 320**2)
    }

    def 'a run is the one that the plain twin makes, with a force of #force and #extra'() {
        given:
        def scenario = Scripts.run("""def n = ${force.contains('sum(j') ? 36 : 110}; $PLACES
            model {
                strata k: ring(1..n)
                N = sum(S) + sum(I) + sum(R)
                flow S[k] >> I[k], S[k]*($force)*reach/1.3
                ${extra[0]}
            }
            scenario { params beta: 1.5, reach: 1.3; initial S: 1, I: [1: 1, 20: 2]; time 0..8; stochastic runs: 1, seed: $seed; ${extra[1]} }""")[0]

        when:
        def (fast, plain) = [Backend.BYTECODE, Backend.TREE_WALKER].collect { Inputs.of(scenario, it) }
        def (ours, twins) = [fast, plain].collect { inputs ->
            def steps = []
            inputs.simulator(scenario.chance().get()).run(0, null) { steps << it }
            steps
        }

        then:
        [fast, plain].collect { it.prepared().reactions().graph().present } == [true, false]
        twins.size() > 8
        ours.size() == twins.size()
        [ours, twins].transpose().every { a, b -> Math.abs(a.to() - b.to()) < 1e-9 && Arrays.equals(a.state(a.from()), b.state(b.from())) }

        where:
        seed << (1..System.getProperty('individuals', '8').toInteger())
        force = FORCES[seed % FORCES.size()]
        extra = EXTRAS[seed % EXTRAS.size()]
    }

    def 'one case infects each other person with the chance that their distance gives'() {
        given:
        def chances = (2..40).collect { 1 / (1 + 0.5 / Math.exp(-(it - 1) / 4)) }

        when:
        def (near, far, all, sd) = numbers('''model {
                strata k: 1..40
                flow S[k] >> R[k], S[k]*sum(j in k) { I[j]*exp(-abs(k - j)/reach) }
                flow I[k] >> none, 0.5*I[k]
            }
            def s = scenario { params reach: 4; initial S: [1: 0, default: 1], I: [1: 1]; time 0..60, step: 60; stochastic runs: 4000, seed: 1 }
            ['R[2]', 'R[12]', 'R'].each { println s.mean(it, 60) }
            println s.sd('R', 60)''')

        then:
        Math.abs(near - chances[0]) < 0.03
        Math.abs(far - chances[10]) < 0.02
        Math.abs(all - chances.sum()) < 4 * sd / Math.sqrt(4000)
    }

    def 'so does one whose infectiousness follows the season'() {
        when:
        def (mean, sd) = numbers('''model {
                strata k: 1..33
                flow S[k] >> R[k], (1 + sin(t))*S[k]*sum(j in k) { I[j]*exp(-abs(k - j)/4) }
                flow I[k] >> none, 0
            }
            def s = scenario { initial S: [1: 0, default: 1], I: [1: 1]; time 0..2, step: 2; stochastic runs: 300, seed: 1 }
            println s.mean('R', 2)
            println s.sd('R', 2)''')

        then:
        Math.abs(mean - (1..32).sum { 1 - Math.exp(-(3 - Math.cos(2)) * Math.exp(-it / 4)) }) < 4 * sd / Math.sqrt(300)
    }

    def 'a rate that turns negative or is no number is refused'() {
        given:
        def scenario = Scripts.run("""model { strata k: 1..200; flow S[k] >> I[k], $rate; flow I[k] >> R[k], 0.1*I[k] }
            scenario { params a: 2; initial S: 1, I: [1: 1]; stochastic runs: 1, seed: 1 }""")[0]

        when:
        Inputs.of(scenario).simulator(scenario.chance().get()).run(0, null) { }

        then:
        def refusal = thrown(SirException)
        refusal.diagnostics()[0].message().contains(words)

        where:
        rate                                               | words
        'S[k]*(a + 0.5 - sum(I))'                            | 'cannot run backward'
        'S[k]*sum(j in k) { I[j]/abs(k - j)**a }'          | 'is infinite at t = 0'
    }

    def 'a huge sum is the same with its source inside, and dying out is judged only on request'() {
        when:
        def result = run('''model {
                strata k: 1..320
                caught = flow(S[k] >> I[k], sum(j in k) { abs(k - j) > 60 ? 0 : 1e-6*S[k]*I[j]/(1 + j) })
                flow I[k] >> R[k], I[k]
            }
            def base = scenario { initial S: [7: 30, default: 1], I: [1: 2, 3: 1]; time 0..0.01, step: 0.01 }
            println base.value('caught[7]', 0)
            def runs = scenario(from: base) { stochastic runs: 2, seed: 1 }
            summary runs
            println runs.chanceOfDyingOut''')

        then:
        result.err == ''
        near(result.out.readLines()[0, -1]*.toDouble(), [30e-6 * (2 / 2 + 1 / 4), 0])
        result.out.contains('Runs still under way at the end: 100%')
        result.out.contains('Left out: the chance of dying out')
        !result.out.contains('Chance of dying out')
    }

    def 'coordinates and matrices in a huge sum are read as numbers, and cannot be varied'() {
        given:
        def script = """def n = 320; $PLACES
            def near = matrix((1..n).collectEntries { a -> [a, (1..n).collectEntries { b -> [b, (a - b).abs() < 3 ? a + 2d*b : 0d] }] })
            model { strata k: 1..n; dY[k] = sum(j in k) { K[k, j]*(x[k] - x[j])*Z[j] }; dZ[k] = 0; continuous Y, Z }
            def s = scenario { params K: near; initial Z: x, Y: 0; time 0..1; stochastic runs: 1, seed: 1 }
            println s.runs[0].last('Y[7]')
            println((5..9).sum { (7 + 2*it)*(x['7'] - x["\$it"])*x["\$it"] })
            sweep(s) { vary x: [1, 2]; measure y: last('Y') }.table"""

        when:
        def result = run(script)

        then:
        near(*result.out.readLines().take(2)*.toDouble(), 1e-9)
        result.err.contains("'x' gives the weights of a very long sum")
    }
}
