package org.sirworkbench.run

import org.sirworkbench.analysis.Inputs
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.run

class RunFaultsSpec extends Specification {
    static RunFaults faults(Inputs model, double... state) {
        new RunFaults(model.flat(), new Segment(model.started(), 0, 10), 2, state)
    }

    def 'a value that is no number is traced to the innermost formula: #message'() {
        given:
        def model = inputs("dY = 1; u = $formula; v = 2*u + Y; dX = v", X: 1, Y: 0)

        when:
        def fault = faults(model, 0, x).notANumber(model.flat().derivatives()).diagnostics()[0]

        then:
        fault.code() == Code.NOT_A_NUMBER
        fault.message() == message
        fault.remedy().startsWith("its formula is $formula\nwith X = ")
        fault.remedy().contains(remedy)

        where:
        formula   | x     | message                            | remedy
        'sqrt(X)' | -1    | 'u is not a number (NaN) at t = 2' | 'division by zero'
        'log(X)'  | 0     | 'u is infinite at t = 2'           | 'division by zero'
        'exp(X)'  | 1e200 | 'u blows up at t = 2'              | 'wrong sign'
    }

    def 'a stall is told from a blow-up by what the rate would do within the run'() {
        given:
        def model = Inputs.of(builder('inflow: none >> X, k*X', 1, k: k, X: 1).time(1, 11).build())

        when:
        def fault = faults(model, 100, 0).stalled(model.flat().rates()[part], part).diagnostics()[0]

        then:
        fault.code() == code
        fault.message().startsWith(start)

        where:
        k   | part | code              | start
        9e7 | 0    | Code.STALLED      | 'the solver stalls on dX at t = 2'
        2e8 | 0    | Code.NOT_A_NUMBER | 'X blows up at t = 2'
        2e6 | 1    | Code.NOT_A_NUMBER | 'inflow blows up at t = 2'
    }

    def 'the flow that takes most from an empty compartment is named'() {
        when:
        def fault = faults(inputs("small: A >> B, 1; large: $flow; other: B >> none, 9", A: 1, B: 1), 0, 1).drained(0).diagnostics()[0]

        then:
        fault.code() == Code.DRAINED
        fault.message() == 'large drains A below zero at t = 2'
        fault.remedy().contains(remedy)

        where:
        flow           | remedy
        'A >> B, 5*B'  | 'proportional to A'
        'B >> A, -5*B' | 'runs backward'
    }

    def 'a run of #text stops with #code'() {
        when:
        run(text, X: 1).last('X')

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [code]

        where:
        text              | code
        'dX = log(X - 2)' | Code.NOT_A_NUMBER
        'X >> none, 1'    | Code.DRAINED
    }
}
