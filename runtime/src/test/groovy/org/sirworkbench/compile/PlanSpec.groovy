package org.sirworkbench.compile

import org.sirworkbench.expr.Expr
import org.sirworkbench.expr.Printer
import org.sirworkbench.flat.Event
import org.sirworkbench.flat.FlatModel
import spock.lang.Specification

import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs

class PlanSpec extends Specification {
    static final FlatModel FLAT = inputs('day = t % 7; open = day < 5; dX = -a*b*X*open; dY = X', a: 2, b: 3, X: 1, Y: 0).flat()
    static final Map FUNCTIONS = [f: { x -> x }]

    static Plan plan(String text, Plan.Hoisting hoisting) {
        Plan.of(FLAT, [formula(FUNCTIONS, FLAT, text)], hoisting)
    }

    static List<String> printed(List<Event.Assignment> lines) {
        lines.collect { Printer.print(it.value()).replace(' ', '').replace('temporary', '_') }
    }

    def 'with #hoisting, #text is split into what holds still and what does not'() {
        expect:
        printed(plan(text, hoisting as Plan.Hoisting).prepare()) == before
        printed(plan(text, hoisting as Plan.Hoisting).body()) == body

        where:
        text                        | hoisting         | before           | body
        'a*b'                       | 'CONSTANTS'      | ['a*b']          | []
        'exp(a)*X + exp(a)*Y'       | 'CONSTANTS'      | ['exp(a)']       | ['_*X+_*Y']
        'X*(t < 5)'                 | 'CONSTANTS'      | []               | ['X*(t<5)']
        'X*(t < 5)'                 | 'STEADY'         | ['t<5']          | ['X*_']
        'X*open'                    | 'STEADY'         | ['t%7', 'day<5'] | ['t%7', 'X*open']
        'a*X*b'                     | 'STEADY'         | []               | ['a*X*b']
        'a*X*b'                     | 'STEADY_FACTORS' | ['a*b']          | ['_*X']
        'exp(X*Y) + 1/exp(X*Y)'     | 'CONSTANTS'      | []               | ['exp(X*Y)', '_+1/_']
        'f(a)*X'                    | 'CONSTANTS'      | ['f(a)']         | ['_*X']
        'X > 0 && exp(a)'           | 'CONSTANTS'      | ['exp(a)']       | ['X>0&&_']
        'X > 0 && 2*f(a*b)'         | 'CONSTANTS'      | ['a*b']          | ['X>0&&2*f(_)']
        '(X && f(Y)) + (t && f(Y))' | 'CONSTANTS'      | []               | ['(X&&f(Y))+(t&&f(Y))']
    }

    def 'as written, nothing is moved, and only the needed definitions are kept'() {
        when:
        def plan = Plan.asWritten(FLAT, [formula(FLAT, 'a*b*day')])

        then:
        plan.prepare().empty
        printed(plan.body()) == ['t%7', 'a*b*day']
        plan.body().last().target().index() == FLAT.size()
        plan.size() == FLAT.size() + 1
    }

    def 'a huge formula is cut into statements that HotSpot will compile'() {
        when:
        def body = plan((1..200).collect { "$it*X" }.join(' + '), Plan.Hoisting.CONSTANTS).body()

        then:
        body.size() in 5..7
        body.every { it.value().find(Expr).size() < 160 }
    }

    def 'factors are regrouped unless a condition could notice the rounding: #gate'() {
        given:
        def model = inputs("gate = $gate; dX = a*X*b + gate", a: 2, b: 3, X: 1)

        expect:
        printed(model.compiled().regrouped(model.flat().derivatives()).plan.prepare()).contains('a*b') == regrouped

        where:
        gate     | regrouped
        'exp(X)' | true
        't < 5'  | true
        'X < 5'  | false
    }
}
