package org.sirworkbench.script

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
        what                      | model                                                      | more                               | mean                | variance
        'death'                   | 'dX = -0.1*X; initial X: 100'                              | ''                                 | 100 / Math.E        | 100 / Math.E * (1 - 1 / Math.E)
        'birth'                   | 'dX = 0.1*X; initial X: 10'                                | ''                                 | 10 * Math.E         | 10 * Math.E * (Math.E - 1)
        'a rate that starts at 0' | 'flow none >> X, t; initial X: 0'                          | ''                                 | 50                  | 50
        'a short pulse'           | 'flow none >> X, k; params k: 0; initial X: 0'             | '; during(3.2..3.21) { k = 900 }'  | 9                   | 9
        'a fractional move'       | 'flow Y >> X, 0*Y; initial Y: 5'                           | '; at(5) { move Y >> X, 2.25 }'    | 2.25                | 0.1875
        'a race in long steps'    | 'flow Y >> X, 3*Y; flow Y >> Z, Y; initial Y: 100'         | ", method: 'binomial', dt: 1"      | 75                  | 18.75
    }

    def 'an outbreak from one case dies out with chance 1/R0'() {
        expect:
        near(numbers(SIR + "println scenario { stochastic runs: $RUNS, seed: 2 }.chanceOfDyingOut"), 1 / 3, 0.09)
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
