package org.sirworkbench.flat.lower

import org.sirworkbench.ScriptSpecification

class GroupsSpec extends ScriptSpecification {
    static final String AGES = '''def contacts = matrix(young: [young: 8, old: 2], old: [old: 3, young: 4])
        def people = vector(young: 2000, old: 1000)
        model {
            strata age: people.labels
            flow S[age] >> I[age], q*S[age]*sum(j in age) { contacts[age, j]*I[j]/people[j] }
            flow I[age] >> R[age], 0.2*I[age]
        }
        def base = scenario { params q: 0.05; initial S: people, I: [old: 1]; time 0..600 }
        '''

    def 'R0 is the largest eigenvalue of the contacts, times q over the recovery rate'() {
        given: 'the first case counts among the susceptible old'
        double old = 1001 / 1000

        expect:
        near(numbers(AGES + 'println base.r0'), 0.25 * (8 + 3 * old + Math.sqrt((8 - 3 * old)**2 + 4 * 2 * 4 * old)) / 2)
    }

    def 'final sizes solve their implicit equations, with values bound by label'() {
        given:
        def ill = (1..500).inject([2000d, 1000d]) { z, round ->
            [2000 * (1 - Math.exp(-0.25 * (8 * z[0] / 2000 + 2 * (z[1] + 1) / 1000))), 1000 * (1 - Math.exp(-0.25 * (4 * z[0] / 2000 + 3 * (z[1] + 1) / 1000)))]
        }

        expect:
        near(numbers(AGES + "['R[young]', 'R[old]', 'R'].each { println base.last(it) }"), [ill[0], ill[1] + 1, ill.sum() + 1])
    }

    def 'interventions reach one group or a whole matrix'() {
        expect:
        near(numbers(AGES + '''def s = scenario(from: base) { after(0) { contacts *= 0 }; at(1) { move S['old'] >> R['old'], 0.25*S['old'] } }
            println s.last('S[young]'); println s.last('S[old]')'''), [2000, 750])
    }

    def 'a chain of stages gives an Erlang delay'() {
        expect:
        near(numbers('''model { strata stage: 1..4; flow X[stage] >> X[stage + 1], X[stage] }
            println scenario { initial X: [1: 1]; time 0..2 }.last('X[4]')'''), 1 - Math.exp(-2) * (1 + 2 + 2))
    }

    def 'a reciprocal matrix counts each contact from both sides'() {
        expect:
        near(numbers('''def c = matrix(a: [a: 1, b: 2], b: [a: 6, b: 1]).reciprocal(vector(a: 100, b: 50))
            println c['a', 'b']; println c['b', 'a']'''), [2.5, 5])
    }

    def 'an unknown label is named'() {
        expect:
        refusal(AGES.replace('[old: 1]', '[olde: 1]')).contains("'olde'")
    }
}
