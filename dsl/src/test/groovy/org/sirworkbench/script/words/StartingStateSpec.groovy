package org.sirworkbench.script.words

import org.sirworkbench.ScriptSpecification

/** Starting from another scenario. */
class StartingStateSpec extends ScriptSpecification {
    /** At equilibrium S is gamma/beta of each town. */
    static final String SIS = '''model {
    strata town: ['a', 'b']
    cases = flow(S[town] >> I[town], beta[town]*S[town]*I[town]/1000)
    flow I[town] >> S[town], 0.1*I[town]
    dC = sum(cases)
}
def base = scenario { params beta: [a: 0.3, b: 0.2]; initial S: 990, I: 10 }
def show = { s -> ['S[a]', 'S[b]', 'I[a]', 'I[b]', 'C'].each { println s.value(it, 0) } }
'''

    def 'an equilibrium is copied by group, a counter starts again, and other lines win in any order'() {
        expect:
        near(numbers(SIS + '''show scenario(from: base) { initial base.equilibrium }
            show scenario(from: base) { initial I: [b: 1]; initial base.equilibrium, S: 7 }
            show scenario(from: base) { initial base.equilibrium; initial I: [b: 1, default: 2], C: 3 }'''),
                [1000 / 3, 500, 2000 / 3, 500, 0, 7, 7, 2000 / 3, 1, 0, 1000 / 3, 500, 2, 1, 3])
    }

    def 'a run that goes on from the last state is the one longer run'() {
        expect:
        near(numbers('''model { strata a: 1..2, b: ['x', 'y']; flow X[a, b] >> Y[a, b], a*0.1*X[a, b] }
            def first = scenario { initial X: [1: [x: 1, y: 2], 2: [x: 3, y: 4]]; time 0..5 }
            def s = scenario { initial first.last(); initial X: [y: [1: 10]]; time 5..10 }
            ['X[1,x]', 'X[2,y]', 'Y[2,x]', 'X[1,y]'].each { println s.last(it) }
            println first.last()['X[x]']'''),
                [Math.exp(-1), 4 * Math.exp(-2), 3 - 3 * Math.exp(-2), 10 * Math.exp(-0.5), Math.exp(-0.5) + 3 * Math.exp(-1)])
    }

    def 'hidden stages are carried over, unless the compartment is started afresh'() {
        given: 'the chance of still being in two stages of mean 2 each'
        def staying = { Math.exp(-it / 2) * (1 + it / 2) }

        expect:
        near(numbers('''model { strata g: 1..2; flow E[g] >> R[g], stay: erlang(mean: 4, stages: 2) }
            def first = scenario { initial E: 1; time 0..3 }
            def s = scenario { initial first.last(), E: [2: 1]; time 0..5 }
            println s.last('E[1]'); println s.last('E[2]'); println first.last()['E']
            println scenario(from: s) { initial E: 1 }.last('E[1]')'''), [staying(8), staying(5), 2 * staying(3), staying(5)])
    }

    def 'a past that cannot be carried over is said'() {
        expect:
        run('''model { flow A >> B, 0.1*A; flow B >> C, 0.1*B }
            def first = scenario { initial A: 10; time 0..3 }
            model { flow A >> B, 0.1*delay(A, 1); flow B >> C, stay: exactly(2) }
            def s = scenario { initial first.last() }
            println 1''').err.with { it.contains('those in B start their fixed stay afresh') && it.contains('a delay does not reach back') }
    }

    def 'a stochastic start is rounded, and says so unless that was asked for'() {
        when:
        def told = run(SIS + 'show scenario(from: base) { initial base.equilibrium; stochastic seed: 1 }.runs[0]')
        def asked = run(SIS + 'show scenario(from: base) { initial base.equilibrium.round(); stochastic seed: 1 }.runs[0]')

                def smooth = run(SIS + "show scenario(from: base) { initial base.equilibrium; stochastic seed: 1, method: 'diffusion', dt: 0.1 }.runs[0]")

        then:
        near(smooth.out.readLines()[0], 1000 / 3)
        told.err.contains('S[a] from 333.33333 to 333')
        asked.err == ''
        [told, asked].every { it.out.readLines()*.toDouble() == [333, 500, 667, 500, 0]*.toDouble() }
    }

    def 'rounding keeps the size of a population'() {
        expect:
        numbers('''model { flow A >> B, 0*A; flow B >> C, 0*B }
            def whole = scenario { initial A: 0.3, B: 1.4, C: 2.3 }.last().round()
            ['A', 'B', 'C'].each { println whole[it] }''') == [0, 2, 2]*.toDouble()
    }

    def 'a start that does not fit is refused: #message'() {
        expect:
        refusal(SIS + script).contains(message)

        where:
        script                                                                                                     | message
        'scenario(from: base) { initial base }'                                                                    | 'add .equilibrium or .last()'
        'model { dS = 0; initial base.last() }'                                                                    | 'only a scenario can start from another'
        'model { flow S >> I, S }; scenario { initial base.last() }'                                               | "'S' has other groups"
        "model { strata town: ['a', 'b']; dS[town] = 0 }; scenario { initial base.last() }"                        | "no compartment called 'I', so those in it would be lost"
        "model { strata town: ['a', 'b']; dS[town] = 0; dI[town] = 0; dV = 0 }; scenario { initial base.last() }"  | 'initial V: …'
        "model { dS = 0 }; def one = scenario { initial S: 1 }; model { strata g: 1..2; dS[g] = 0 }; scenario { initial one.last() }" | "'S' has other groups"
    }
}
