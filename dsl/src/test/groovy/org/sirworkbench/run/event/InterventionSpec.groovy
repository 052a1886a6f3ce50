package org.sirworkbench.run.event

import org.sirworkbench.ScriptSpecification

class InterventionSpec extends ScriptSpecification {
    static final String CLOCK = 'model { dX = k; flow A >> B, 0*A; dW = cos(t); slope = 1 + t; dY = slope; params k: 1; initial A: 100 }\n'

    def '#lines gives #name = #value'() {
        expect:
        near(numbers(CLOCK + "println scenario { time 0..10, step: 10, start: '2020-02-24'; $lines }.last('$name')"), value)

        where:
        lines                                                               | name || value
        'during(2..2.001) { k = 1001 }'                                     | 'X'  || 11
        'after(6) { k *= 2 }; during(4..8) { k += 1 }'                      | 'X'  || 4 + 4 + 6 + 4
        'during(4..8) { k *= 2 }; at(6) { k = 3 }'                          | 'X'  || 4 + 4 + 12 + 6
        'during(4..8) { k *= 2 }; at(6) { k = k*3 }'                        | 'X'  || 4 + 4 + 12 + 6
        'every(4) { k *= 2 }'                                               | 'X'  || 4 + 8 + 8
        'every(5, from: 0) { X += 100 }'                                    | 'X'  || 310
        'at(5) { slope *= 2 }'                                              | 'Y'  || 17.5 + 85
        'at(5) { slope = slope + 1 }'                                       | 'Y'  || 65
        'at(5) { k = t }'                                                   | 'X'  || 30
        'at(0) { move A >> B, 0.5*A; move A >> B, 0.5*A }'                  | 'B'  || 75
        'at(10) { A = 1 }; at(10) { A *= 7 }; when(A == 7 && false) { A = 0 }'.replace('==', '>=') | 'A' || 7
        'when(X > 3) { X = 0 }'                                             | 'X'  || 1
        'when(A > 50) { k = 2 }'                                            | 'X'  || 20
        'when(W > 0.9999999) { B += 1 }'                                    | 'B'  || 2
        'when(X > 4 && X < 4.000001) { B += 1 }'                            | 'B'  || 1
        'when(X >= 2) { k *= 2 }; when(k > 1) { B += X }'                   | 'B'  || 2
        'when(t == 3) { k = 0 }'                                            | 'X'  || 3
        "at('2020-02-27') { k = 0 }"                                        | 'X'  || 3
        "during('2020-02-25'..'2020-03-01') { k = 0 }"                      | 'X'  || 5
        "params k: steps('2020-02-26': 2, 8: 0)"                            | 'X'  || 16
        'params k: linear(2: 0, 4: 2)'                                      | 'X'  || 14
        'params day: 4, low: 3, k: steps(0: 1, (day): low)'                 | 'X'  || 22
        'params day: 4, size: 30; at(day + 1) { move A >> none, size }'     | 'A'  || 70
    }

    def 'a row at the time of an event shows the state after it'() {
        expect:
        run(CLOCK + "println scenario { time 0..0.4, step: 0.1; every(0.1) { B += 1 }; at(0.1 + 0.2) { B += 10 } }['B']").out == '[0.0, 1.0, 2.0, 13.0, 14.0]\n'
    }

    def '#lines is refused with: #words'() {
        expect:
        refusal(CLOCK + "println scenario { time 0..10; $lines }.last('X')").contains(words)

        where:
        lines                                            || words
        'at(1) { move A >> B, 500 }'                     || 'holds only 100'
        'at(1) { A -= 500 }'                             || 'cannot be negative'
        'when(X > 1) { k = -1 }; when(X < 1) { k = 1 }'  || 'endlessly'
        'when(A > 50) { A = 0 }; when(A < 50) { A = 99 }' || 'endlessly'
        'during(5..2) { k = 0 }'                         || 'runs backward'
        'during(2..5) { A = 0 }'                         || 'not compartments'
        'during(2, 5) { k = 0 }'                         || 'during(20..27)'
        'every(0) { k = 0 }'                             || 'above 0'
        'at(X) { k = 0 }'                                || 'when('
        'when(X == 3) { k = 0 }'                         || '>='
        'at(1) { slop = 0 }'                             || "did you mean 'slope'"
        "at('2020-03-01') { k = 0 }"                     || 'start:'
        'params k: steps(5: 1, 2: 0)'                    || 'must increase'
    }

    def 'what has no effect is warned of'() {
        expect:
        run(script).err.contains(words)

        where:
        script                                                                                  || words
        CLOCK + 'scenario { at(500) { k = 0 } }'                                                || 'never happens'
        "scenario { model 'SIRcampaign'; params f: 0.5, e: 0.8; initial S: 500 }"               || "'f' has no effect on S"
        "scenario { model 'SIRdensity'; initial S: 2; normalize() }"                            || 'sum to 2.001'
    }

    def 'a calendar adds a date column'() {
        expect:
        run("model { dX = 0; unit 'weeks' }\ncsv scenario { initial X: 1; time 0..1, start: '2020-02-24' }").out == 'time,date,X\n0,2020-02-24,1\n1,2020-03-02,1\n'
    }
}
