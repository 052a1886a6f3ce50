package org.sirworkbench.stochastic

import org.sirworkbench.ScriptSpecification

/** Each mean is held to four standard errors of its closed form. */
class ChanceSpec extends ScriptSpecification {
    static final int RUNS = 4000

    def '#what has its closed-form mean and sd'() {
        when:
        def (found, spread) = numbers("""model { $model }
            def s = scenario { time 0..10; stochastic runs: $RUNS, seed: 1$more }
            println s.mean('X', 10); println s.sd('X', 10)""")

        then:
        Math.abs(found - mean) < 4 * Math.sqrt(variance / RUNS)
        near(spread, Math.sqrt(variance), 0.06)

        where:
        what                      | model                                              | more                              | mean         | variance
        'death'                   | 'dX = -0.1*X; initial X: 100'                      | ''                                | 100 / Math.E | 100 / Math.E * (1 - 1 / Math.E)
        'birth'                   | 'dX = 0.1*X; initial X: 10'                        | ''                                | 10 * Math.E  | 10 * Math.E * (Math.E - 1)
        'a rate that starts at 0' | 'flow none >> X, t; initial X: 0'                  | ''                                | 50           | 50
        'a short pulse'           | 'flow none >> X, k; params k: 0; initial X: 0'     | '; during(3.2..3.21) { k = 900 }' | 9            | 9
        'a fractional move'       | 'flow Y >> X, 0*Y; initial Y: 5'                   | '; at(5) { move Y >> X, 2.25 }'   | 2.25         | 0.1875
        'a race in long steps'    | 'flow Y >> X, 3*Y; flow Y >> Z, Y; initial Y: 100' | ", method: 'binomial', dt: 1"     | 75           | 18.75
    }

    def 'an outbreak from one case dies out with chance 1/R0'() {
        expect:
        near(numbers(SIR + "println scenario { stochastic runs: $RUNS, seed: 2 }.chanceOfDyingOut"), 1 / 3, 0.09)
    }

    def 'the chance of dying out is the same after other questions, with #events'() {
        when:
        def (first, later) = numbers("""model { flow S >> I, 0.4*S*I/N; flow I >> R, 0.1*I; initial S: 299, I: 1 }
            def (a, b) = [1, 2].collect { scenario { time 0..150; stochastic runs: 400, seed: 1; $events } }
            b.mean('I', 10)
            [a, b].each { println it.chanceOfDyingOut }""")

        then: 'each case that comes while the wave grows starts a chain that ends with chance 1/R0'
        first == later
        Math.abs(first - chance) < 4 * Math.sqrt(chance / 400)

        where:
        events                        || chance
        'time 0..200'                 || 1 / 4
        'at(8) { move none >> I, 1 }' || 1 / 16
    }

    def 'the chance of dying out in #what does not depend on the length of the run'() {
        when:
        def found = numbers("""model { flow S >> I, 0.4*S*I/N; $more; initial S: 298, I: 2 }
            [100, 1500].each { end -> println scenario { time 0..end, step: 5; stochastic runs: 400, seed: 1; $events }.chanceOfDyingOut }""")

        then: 'a branching process dies out with chance (1/R0)**2'
        found[0] == found[1]
        Math.abs(found[0] - 1 / 16) < 4 * Math.sqrt(15 / 256 / 400)

        where:
        what                | more                                     | events
        'SIRS'              | 'flow I >> R, 0.1*I; flow R >> S, R/365' | ''
        'SIS'               | 'flow I >> S, 0.1*I'                     | ''
        'SIR, seeded again' | 'flow I >> R, 0.1*I'                     | 'every(200) { move none >> I, 5 }'
    }

    def 'a binomial step that is too long in #what is named with one that will do'() {
        given:
        def script = { dt ->
            """model { flow S >> E, beta*S*I/N; flow E >> I, gamma*E; flow I >> R, gamma*I; initial S: 9990000, I: 10000 }
            println scenario { params beta: $beta, gamma: $gamma; time $time; stochastic runs: 5, seed: 1, method: 'binomial', dt: $dt }.mean('R', ${time.find(/(?<=[.][.])\d+/)})"""
        }

        when:
        def advised = run(script((run(script(0.1)).err =~ /write dt: (\S+)/)[0][1]))

        then:
        !advised.err
        near(advised.out.toDouble(), finalSize(beta / gamma, 9990000, 10000), 0.02)

        where:
        what    | beta | gamma | time
        'days'  | 0.65 | 0.5   | '0..400'
        'years' | 78   | 52    | '0..3, step: 0.1'
    }

    def 'a long step that is exact gives no warning'() {
        expect:
        !run("model { flow Y >> X, 3*Y; flow Y >> Z, Y; initial Y: 100 }\nprintln scenario { stochastic seed: 1, method: 'binomial', dt: 1 }.mean('X', 1)").err
    }

    def 'a run depends only on the seed and its number'() {
        expect:
        numbers(SIR + "[[5, 1], [50, 40]].each { n, gap -> println scenario { initial I: 20; time 0..400, step: gap; stochastic runs: n, seed: 3 }.runs[4].last('S') }").with { size() == 2 && first() == last() }
    }

    def 'it refuses #what'() {
        expect:
        refusal("model { $model }\nprintln scenario { stochastic runs: 10, seed: 1 }.mean('X', 100)").contains(message)

        where:
        what                    | model                                    | message
        'half a person'         | 'dX = -X; initial X: 0.5'                | 'whole people'
        'a drained compartment' | 'flow X >> none, 5; initial X: 20'       | 'below zero'
        'a negative rate'       | 'flow none >> X, 10.5 - X; initial X: 0' | 'cannot run backward'
    }
}
