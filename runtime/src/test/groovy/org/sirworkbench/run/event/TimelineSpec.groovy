package org.sirworkbench.run.event

import org.sirworkbench.Build
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.run

class TimelineSpec extends Specification {
    static Timeline timeline(Inputs model, boolean pulses = false, Closure people = { it }) {
        new Timeline(new EventPlan(model.compiled()), model.time(), model.started(), people, pulses)
    }

    /** The stops before the end, while the state stands still. */
    static List<Double> stops(Inputs model, boolean pulses = false) {
        def line = timeline(model, pulses)
        double[] state = line.start()
        def found = [line.arrive(0, state).stop()]
        while (found.last() < 10 && found.size() < 50) {
            found << line.arrive(found.last(), state).stop()
        }
        found.init()
    }

    def 'the stop for #condition is the first number at which it has changed'() {
        expect:
        stops(inputs("dX = $condition", X: 0)) == times

        where:
        condition           | times
        't < 3'             | [3d]
        't >= 3'            | [3d]
        't > 3'             | [Math.nextUp(3d)]
        't <= 3'            | [Math.nextUp(3d)]
        '2*t >= 6'          | [3d]
        't >= 0'            | []
        't % 4'             | [4d, 8d]
        'X > 3'             | []
        't - t > 0'         | []
        't/2 > 1 || t == 5' | [Math.nextUp(2d), 5d, Math.nextUp(5d)]
    }

    def 'a run of #text stops at #times'() {
        expect:
        close(stops(inputs(text, X: 0), pulses), times, 1e-12)

        where:
        text                                       | pulses | times
        'dX = abs(t - 2) + min(t, 7)'              | false  | [2, 7]
        'dX = floor(t/4)'                          | false  | [4, 8]
        'dX = 12 % (t + 3.5)'                      | false  | [0.5, 2.5, 8.5]
        'w = sqrt(9); u = t - w; dX = u*u < 1e-12' | false  | [3 - 1e-6, 3 + 1e-6]
        'dX = exp(-(t - 4)*(t - 4) - 1)'           | false  | []
        'u = t - 4; dX = exp(-u*u - 1)'            | true   | [4]
        'dX = tanh(t - 6)'                         | true   | [6]
        'dX = 1/(1 + (t - 2)*(t - 2))'             | true   | [2]
        'dX = 0; every 3: X += 1; at 4: X += 1'    | false  | [3, 4, 6, 9]
        'dX = 0; when t >= 5: X += 1'              | false  | [5]
    }

    def 'switches are looked for again when an event moves them, and schedules stop at their knots'() {
        given:
        def schedule = new Expr.Schedule(true, [2, 6].collect(Build.&e), [0, 8].collect(Build.&e), Span.NONE)

        expect:
        stops(inputs('dX = t < k; at 2: k = 7', k: 5, X: 0)) == [2d, 7d]
        stops(inputs('w = 2*k; dX = t < w', k: 3, X: 0)) == [6d]
        stops(inputs('dX = k', k: schedule, X: 0)) == [2d, 6d]
        close(run('dX = k', k: schedule, X: 0).last('X'), 16 + 32)
    }

    def 'a plan knows whether there is anything to stop for'() {
        when:
        def model = inputs(text, X: 0, f: { it })
        def plan = new EventPlan(model.compiled())

        then:
        [plan.isPlain(), plan.hidesTime(), timeline(model).hasTriggers(), timeline(model).watchesTime()] == flags

        where:
        text                        | flags
        'dX = f(X)'                 | [true, false, false, false]
        'dX = f(t)'                 | [true, true, false, false]
        'dX = t < 1'                | [false, false, false, false]
        'dX = 1; when X > 1: X = 0' | [false, false, true, false]
        'dX = 1; when X > t: X = 0' | [false, false, true, true]
    }

    def '#rule'() {
        expect:
        close(run(text, X: 1, Y: 0).with { [last('X'), last('Y')] }, end)

        where:
        rule                                           | text                                                               | end
        'timed events fire in order, then triggers'    | 'dX = 0; dY = 0; when t >= 2: X += 10; at 2: X += 1; at 2: X *= 3' | [16, 0]
        'triggers fire in order'                       | 'dX = 0; dY = 0; when t >= 2: X += 1; when t >= 2: X *= 3'         | [6, 0]
        'one trigger sets off another at once'         | 'dX = 0; dY = 0; when X > 5: Y = t; when t >= 2: X = 9'            | [9, 2]
        'a trigger that holds at the start fires once' | 'dX = 1; dY = 0; when X > 0: Y += 1'                               | [11, 1]
        'a trigger fires at each crossing'             | 'dX = X; dY = 0; when X > 2: X = 1 & Y += 1'                       | [Math.exp(10) / 2**14, 14]
        'a brief crossing inside a step fires'         | 'dX = 1; dY = 0; when abs(X - 6) < 0.0001: Y = t'                  | [11, 4.9999]
        'a trigger is armed again by a fall'           | 'dX = cos(t); dY = 0; when X > 1.5: Y += t'                        | [1 + Math.sin(10), 7 * Math.PI / 3]
        'events at the start and the end fire'         | 'dX = 0; dY = 0; at 0: X += 1; every 5: Y += X'                    | [2, 4]
        'each line sees the one before'                | 'u = 2*X; dX = 0; dY = 0; at 1: X = 4 & Y = u'                     | [4, 8]
        'moves keep people'                            | 'X >> Y, 0*X; at 1: none >> X, 3 & X >> Y, X/4 & X >> none, 1'     | [2, 1]
        'a move may take all, but for rounding'        | 'X >> Y, 0*X; at 1: X >> Y, 1 + 1e-12'                             | [0, 1]
        'an equation may be set below zero'            | 'dX = 0; dY = 0; at 1: X = -1'                                     | [-1, 0]
        'a compartment may be emptied'                 | 'X >> Y, 0*X; at 1: X = 0 & X >> Y, 0'                             | [0, 0]
    }

    def 'people are rounded where they are moved or set, and parameters are not'() {
        given:
        def model = inputs('X >> Y, k*X; at 0: k = 0.5 & Y = 2.5 & X >> Y, 3*k & none >> X, 0.9', k: 1, X: 9, Y: 0)
        def line = timeline(model, false, Math.&floor)
        double[] state = line.start()

        when:
        line.arrive(0, state)

        then:
        state == [8, 3] as double[]
    }

    def 'a jump in the state is heard, and a copy remembers what has fired'() {
        given:
        def line = timeline(inputs('dX = 0; when X > 1: X += 1', X: 0))
        double[] state = [2]
        def segment = line.arrive(0, line.start())

        expect:
        !line.isTriggered(segment, 1, [1] as double[])
        line.isTriggered(segment, 1, state)

        when:
        line.arrive(1, state)
        def copy = line.copy { it }
        copy.arrive(2, state)

        then:
        state[0] == 3
        !copy.isTriggered(segment, 3, [0] as double[])
        copy.isTriggered(segment, 3, state)
    }

    def '#event is refused with #code'() {
        when:
        run("X >> Y, 0*X; $event", X: 1, Y: 0).last('X')

        then:
        def error = thrown(SirException)
        def fault = error.diagnostics()[0]
        fault.code() == code
        fault.message().contains(words)

        where:
        event                                     | code              | words
        'at 2: X = 1/Y'                           | Code.NOT_A_NUMBER | 'at t = 2 this gives Infinity'
        'at 2: X -= 3'                            | Code.DRAINED      | 'sets X to -2'
        'at 2: X >> Y, Y - 1'                     | Code.DRAINED      | 'would move -1'
        'at 2: X >> Y, 1.001'                     | Code.DRAINED      | 'holds only 1'
        'at 2: X = 0.001 & X >> Y, 0.001 + 1e-10' | Code.DRAINED      | 'holds only 0.001'
        'every 1e-6: X += 1'                      | Code.LIMIT        | 'more than 1000000 times'
        'when X > 0: X = 0; when X < 1: X = 1'    | Code.STALLED      | 'endlessly near t = 0'
    }

    def 'a run from #from to #to has only the events and switches inside it'() {
        given:
        def text = 'dX = 2*t > 1; dY = 0; at 2: Y += 100; at 7: Y += 1'

        expect:
        close(Simulation.of(builder(text, 1, X: 0, Y: 0).time(from, to).build()).with { [last('X'), last('Y')] }, end)

        where:
        from | to | end
        5    | 10 | [5, 1]
        -9   | 3  | [2.5, 100]
    }

    def 'the limit on repeats counts those within the run'() {
        expect:
        timeline(Inputs.of(builder('dX = 0; every 0.5: X += 1', 1, X: 0).time(1e6, 1e6 + 1).build())).arrive(1e6, new double[1]).stop() == 1e6 + 0.5
    }

    def 'numbers that cannot start a run are refused'() {
        when:
        timeline(inputs('dX = k', k: 1, X: 0).with('k', Double.NaN))

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.BAD_VALUE]
    }

    def 'a condition that is false for #gap at t = 8 #reading'() {
        given:
        def line = timeline(inputs("dX = 0; dY = 0; when X > 1: Y += 1$event", X: 2, Y: 0))
        line.arrive(0, line.start())
        line.arrive(8, new double[2])
        double[] state = [2, 0]

        when:
        line.copy { it }.arrive(8 + gap, state)

        then:
        state[1] == firings

        where:
        gap    | event                       | firings | reading
        2e-11d | ''                          | 0       | 'is only rounding'
        2e-10d | ''                          | 1       | 'is armed again'
        2e-11d | '; at 8: X = 0'             | 1       | 'is armed again, if an event did it'
        2e-11d | '; at 8.00000000001: Y = 0' | 1       | 'is armed again, if an event follows'
    }

    def 'firings #apart apart are endless only if a thousand fit in a hundred-thousandth of the run'() {
        given:
        def line = timeline(Inputs.of(builder('dX = 0; when X > 1: X = 0', 1, X: 0).time(100, 110).build()))
        int fired = 0

        when:
        try {
            for (; fired < 2500; fired++) {
                line.arrive(100 + fired * apart, [2] as double[])
            }
        } catch (SirException fault) {
            assert fault.diagnostics()*.code() == [Code.STALLED]
        }

        then:
        fired == reached

        where:
        apart | reached
        2e-7d | 2500
        5e-8d | 1999
    }
}
