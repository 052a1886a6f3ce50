package org.sirworkbench.run.event

import org.sirworkbench.ScriptSpecification

/** Periods that repeat, and moves that are counted. */
class CampaignsSpec extends ScriptSpecification {
    static final String CLOCK = 'model { dX = v; params v: 0; initial X: 0; time 0..1000 }\n'
    static final String AGES = '''model {
    strata age: ['young', 'old']
    flow S[age] >> V[age], 0*S[age]
    initial S: [young: 800, old: 160]
    time 0..30
}
'''

    def 'a period repeats from the one that is written: #period'() {
        expect:
        near(numbers(CLOCK + "println scenario { params gap: 100; during($period) { v = 1 + 0*gap } }.last('X')"), held, 1e-9)

        where:
        period                        | held
        '200..251, every: 365'        | 3 * 51
        '-10..5, every: 365'          | 5 + 15 + 15
        '-400..-350, every: 365'      | 15 + 50 + 50
        '0.1..0.1001, every: 7.3'     | 137 * 0.0001
        '950..960, every: gap'        | 10
        '0.1..10.4, every: 10.3'      | 999.9
    }

    def 'a repeat holds at its start and not at its end, can be swept, and is described'() {
        when:
        def result = run(CLOCK + '''def s = scenario { params gap: 365; during(200..251, every: gap) { v = 1 } }
            [564.999, 565, 615.999, 616].each { println s.value('v', it) }
            println sweep(s) { vary gap: [100, 500]; measure x: last('X') }['x'].collect { Math.round(it) }
            println org.sirworkbench.model.ModelText.of(s.simulation.scenario())
            def inputs = s.simulation.inputs()
            println inputs.flat().periods()[0].spans(inputs.started(), inputs.time()).toList()''')

        then:
        result.err == ''
        result.out.readLines().take(5) == ['0.0', '1.0', '1.0', '0.0', '[408, 102]']
        result.out.contains('during(200..251, every: gap) { v = 1 }')
        result.out.contains('[[200.0, 251.0], [565.0, 616.0], [930.0, 981.0]]')
    }

    def 'a named move is counted like a named flow'() {
        expect: 'half go on days 0, 10, 20 and 30'
        near(numbers(AGES + '''def s = scenario { params share: 0.5; every(10, from: 0) { doses = move(S[age] >> V[age], share*S[age]) } }
            println s.total('doses'); println s.total('doses[old]'); println s.value('doses', 15)
            [0, 9, 10, 11, 30].each { println s.table['doses[young]'][it] }
            println sweep(s) { vary share: [0.5, 1]; measure n: total('doses') }['n'][1]
            println sweep(s) { vary share: [0.5, 1]; measure n: last('V') }['n'][0]
            def chance = scenario(from: s) { stochastic runs: 3, seed: 1 }
            println chance.runs[1].total('doses'); println chance.mean('doses', 10)
            println likelihood(s, data([day: [5, 10, 15, 20], n: [0, 3, 0, 2]])) { observe n: normal(mean: doses[old]/10, sd: 1) }.logLikelihood'''),
                [900, 150, 720, 400, 0, 200, 0, 50, 960, 900, 900, 720, -0.5 - 2 * Math.log(2 * Math.PI)])
    }

    def 'moves of one name add up, a formula reads their total so far, and a small one is not lost'() {
        when:
        def result = run(AGES + '''def s = scenario {
                every(1) { doses = move(S['old'] >> V['old'], min(40, max(0, 100 - doses))) }
                at(20) { doses = move(S['young'] >> V['young'], 700) }
                at(25) { doses = move(S['young'] >> V['young'], 0.01) }
            }
            [s.total('doses[old]'), s['doses'][3], s['doses'][25], s.total('doses')].each { println it }
            println org.sirworkbench.model.ModelText.of(s.simulation.scenario())
            summary s''')

        then:
        near(result.out.readLines().take(4), [100, 20, 0.01, 800.01])
        result.out.contains("at(20) { doses = move(S['young'] >> V['young'], 700) }")
        result.out.contains('Total doses')
    }

    def 'a slip is refused: #message'() {
        expect:
        refusal(script).contains(message)

        where:
        script                                                                                | message
        CLOCK + 'scenario { during(0..10, every: 7) { v = 1 } }'                              | 'from 0 to 10 cannot come every 7'
        CLOCK + 'scenario { during(0..0, every: 1e-9) { v = 1 } }'                            | 'which is the limit'
        CLOCK + 'scenario { after(5, every: 7) { v = 1 } }'                                   | "no option 'every'"
        AGES + 'scenario { at(1) { V = move(S[age] >> V[age], 1) } }'                         | 'already means something else'
        AGES + 'def n = 5; scenario { at(1) { n = move(S[age] >> V[age], n) } }'              | 'already means something else'
        AGES + 'scenario { at(1) { n += move(S[age] >> V[age], 1) } }'                        | 'a move is named with ='
        AGES + 'scenario { at(1) { n = move(S[age] >> V[age], 1); n = 0 } }'                  | 'counts a move'
    }
}
