package org.sirworkbench.run.observe

import java.util.function.Consumer
import org.sirworkbench.Build
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.expr.Expr
import org.sirworkbench.run.Segment
import org.sirworkbench.run.Step
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.run
import static org.sirworkbench.Sketch.step

class ObserversSpec extends Specification {
    static final Inputs CLOCK = inputs('dX = 1', X: 0)

    static Expr of(String text) {
        formula(CLOCK.flat(), text)
    }

    /** Shows an observer a run from 0 to 10 in equal steps of one segment, in which X = t. */
    static <O extends Consumer<Step>> O shown(O observer, int steps) {
        def segment = new Segment(CLOCK.started(), 0, 10)
        steps.times {
            double to = 10d * (it + 1) / steps
            observer.accept(new Step(segment, 10d * it / steps, to, [to] as double[], { [it] as double[] }, Step.Shape.SMOOTH))
        }
        observer.accept(Step.flat(new Segment(CLOCK.started(), 10, 10), 10, 10, [10] as double[]))
        observer
    }

    def 'the peak of #text is found in #steps steps'() {
        when:
        double searched = 0
        def peak = shown(new PeakFinder(CLOCK.compiled(), of(text), { searched = it }), steps).peak()

        then:
        close(searched, 10)
        close(peak.value(), value)
        close(peak.time(), time, 1e-6)

        where:
        text                                                                      | steps | value                             | time
        'X*(7 - X)'                                                               | 3     | 12.25                             | 3.5
        'X*(17.02 - X)'                                                           | 130   | 8.51**2                           | 8.51
        '1 - (X - 1)*(X - 1)*(X - 9.03)*(X - 9.03)*(1 + (X < 5)) - 0.001*(X < 5)' | 130   | 1                                 | 9.03
        'X*exp(-X)'                                                               | 2     | 1 / Math.E                        | 1
        '-(X - 9.02)*(X - 9.02)'                                                  | 130   | 0                                 | 9.02
        'sin(20*X)'                                                               | 2     | 1                                 | Math.PI / 40
        '1000*sin(20*X)'                                                          | 1     | 1000                              | Math.PI / 40
        '1000*sin(20*X) + 1e-8*X'                                                 | 1     | 1000                              | Math.PI / 40
        '1000*sin(20*X) + 1e-4*X'                                                 | 1     | 1000 + 1e-4 * 62.5 * Math.PI / 20 | 62.5 * Math.PI / 20
        'sin(X*X)'                                                                | 1     | 1                                 | Math.sqrt(Math.PI / 2)
        '(X > 2)*(X < 3) + (X > 6)'                                               | 1     | 1                                 | 2
        '(X > 2) - 0.1*(X > 3)*(X < 6)'                                           | 1     | 1                                 | 2
        'sin(20*X) - abs(X - 6.3617251235)'                                       | 1     | 1                                 | 6.3617251235
        'exp(-1e6*(t - 7.3)*(t - 7.3))'                                           | 1     | 1                                 | 7.3
        'X*(X < 4)'                                                               | 1     | 4                                 | 4
        'min(X, 3)*(X < 8)'                                                       | 1     | 3                                 | 3
        '-X'                                                                      | 2     | 0                                 | 0
        '1 - exp(-9*X)'                                                           | 4     | 1                                 | 10
    }

    def 'the running maximum of #values is at index #time'() {
        given:
        def maximum = new RunningMaximum(rtol)

        when:
        values.eachWithIndex { value, t -> maximum.see(value as double, t) }

        then:
        maximum.peak().time() == time

        where:
        values                              | rtol       | time
        [0, 5, 1, 5 + 1e-9, 0]              | Double.NaN | 1
        [0, 5, 1, 5 + 1e-7, 0]              | Double.NaN | 3
        [0, 5, 5 + 1e-9, 0]                 | Double.NaN | 2
        [0, 5, 5 - 2e-7]                    | Double.NaN | 2
        [0, 5, 4.999]                       | Double.NaN | 1
        [0, 5, 4.999]                       | 1e-4d      | 2
        [5, 5, 5]                           | Double.NaN | 0
        [0, 500, 500 - 2e-7, 500 + 2e-7, 0] | Double.NaN | 3
        [0, 500, 500 - 1e-6, 500 + 2e-7, 0] | Double.NaN | 1
        [500, 500 + 1e-5, 500 + 0.9e-5]     | Double.NaN | 1
        [Double.NaN, -2, -1, -3]            | Double.NaN | 2
    }

    def '#text is at or above #level for #duration, and last at #last'() {
        when:
        def above = shown(new TimeAboveLevel(CLOCK.compiled(), of(text), level), 3)

        then:
        close(above.duration(), duration)
        last == null ? above.last().naN : close(above.last(), last)

        where:
        text        | level | duration        | last
        'X*(7 - X)' | 10    | 3               | 5
        'X*(9 - X)' | 20.24 | 0.2             | 4.6
        'sin(X)'    | 0.5   | 8 * Math.PI / 3 | 17 * Math.PI / 6
        'X'         | 4     | 6               | 10
        '1 - X'     | 1     | 0               | 0
        'X'         | 11    | 0               | null
    }

    def 'rows are read between steps, and at the end'() {
        expect:
        close(shown(new DenseSampler(CLOCK.compiled(), [of('X*X'), of('t')], [0, 1, 5, 10] as double[]), 2).values(),
                [0, 1, 25, 100, 0, 1, 5, 10])
    }

    def 'counts keep their digits long after the running total has stopped moving'() {
        given:
        def decay = run('out: X >> Y, X; back: none >> Y, 2', 40, X: 1, Y: 0)
        double[] times = [1, 2, 39, 40]

        when:
        def counts = decay.trajectory().replay(
                new FlowCounter(decay.inputs().compiled(), ['out', 'back'].collect(decay.inputs().flat().&column), times)).values()

        then:
        counts[0][0] == 0
        (1..3).every { Build.near(counts[0][it], Math.exp(-times[it - 1]) - Math.exp(-times[it])) }
        close(counts[1], [0, 2, 74, 2])
    }

    def 'a smooth curve is traced at the edge of each strip of its window, whatever the steps'() {
        when:
        def curve = shown(new CurveTracer(CLOCK.compiled(), [of('X*X')], 2, 7, 5), steps).curves()[0]

        then:
        close(curve.times(), times)
        close(curve.values(), times.collect { it * it })

        where:
        steps | times
        1     | [2, 3, 4, 5, 6, 7]
        4     | [2, 2.5, 3, 4, 5, 6, 7]
    }

    def 'a strip keeps its first, lowest, highest and last point, in order of time'() {
        given:
        def tracer = new CurveTracer(CLOCK.compiled(), [of('X'), of('-X')], 0, 10, 1)
        def segment = new Segment(CLOCK.started(), 0, 10)

        when:
        [3, 4, 9, 5, 1, 2].eachWithIndex { x, t -> tracer.accept(Step.flat(segment, t, t + 1, [x] as double[])) }
        def curves = tracer.curves()

        then:
        close(curves*.times(), [0, 2, 4, 6] * 2)
        close(curves*.values(), [3, 9, 1, 2, -3, -9, -1, -2])
    }

    def 'a jump inside a step is traced on both of its sides'() {
        when:
        def curve = shown(new CurveTracer(CLOCK.compiled(), [of('X*(X < 3.3)')], 0, 10, 2), 1).curves()[0]

        then:
        close(curve.times(), [0, 3.3, 3.3, 5, 10])
        close(curve.values(), [0, 3.3, 0, 0, 0])
    }

    def 'a value that is lost and comes back is doubted: #sizes'() {
        given:
        def doubts = new RunWarnings(CLOCK.flat(), CLOCK.prepared().&flows)

        when:
        sizes.eachWithIndex { x, t -> doubts.accept(step(CLOCK, t, t + 1) { [x] }) }

        then:
        doubts.warnings()*.code() == codes

        where:
        sizes                       | codes
        [1, 1e-260, 1e-200, 1e-150] | [Code.INACCURATE]
        [1, 1e-260, 1e-240]         | []
        [1, 0, 1e-200]              | []
        [1e-260, 1e-200]            | []
        [1, 1e-260, 1, 1e-200]      | []
    }

    def 'a method that mostly needed a stand-in is named'() {
        given:
        def doubts = new RunWarnings(CLOCK.flat(), CLOCK.prepared().&flows)

        when:
        doubts.accept(step(CLOCK, 1, change) { [1] })
        doubts.accept(step(CLOCK, change, 11) { [1] }.byStandIn())

        then:
        doubts.warnings().collect { it.message().find(/\d+%/) } == shares

        where:
        change | shares
        4      | ['70%']
        6      | []
    }

    def 'a population that leaves a fixed N by more than 1% is reported once'() {
        expect:
        run('S >> I, S*I/N; none >> S, b', b: births, S: 99, I: 1).tap { last('S') }.warnings()
                .collect { [it.code(), it.remedy().contains('N = S + I')] } == found

        where:
        births | found
        0.09   | []
        0.2    | [[Code.TOTAL_DRIFTS, true]]
    }

    /** Shows an observer steps of length 1 from time 0, in which X stands still at each of these values. */
    static <O extends Consumer<Step>> O held(O observer, List values) {
        def segment = new Segment(CLOCK.started(), 0, 10)
        values.eachWithIndex { x, t -> observer.accept(Step.flat(segment, t, t + 1, [x] as double[])) }
        observer
    }

    def 'late in a long run, a peak between three lower points of a step is not passed over'() {
        given:
        def finder = new PeakFinder(CLOCK.compiled(), of('X'))
        150.times { finder.accept(step(CLOCK, it, it + 1) { t -> [t < 1 ? 100 - t : 0] }) }

        when: 'it is 83, 99 and 99 at the start, middle and end'
        finder.accept(step(CLOCK, 150, 151) { t -> [101 - 32 * (t - 150.75)**2] })

        then:
        close([finder.peak().value(), finder.peak().time()], [101, 150.75])
    }

    def 'while the state stands still, time may yet make a peak'() {
        expect:
        held(new PeakFinder(CLOCK.compiled(), of('X*t*(3 - t)')), [1, 2, 1]).peak().with { close([value(), time()], [4.5, 1.5], 1e-7) }
    }

    def 'steps that stand still are traced as #text from #from to #to'() {
        when:
        def curve = held(new CurveTracer(CLOCK.compiled(), [of(text)], from, to, strips), [5, 3, 4, 9]).curves()[0]

        then:
        close(curve.times(), times)
        close(curve.values(), values)

        where:
        text  | from | to   | strips | times                  | values
        'X'   | 0.5  | 2.5  | 8      | [0.5, 1, 1, 2, 2, 2.5] | [5, 5, 3, 3, 4, 4]
        'X'   | 1    | 3    | 8      | [1, 1, 2, 2, 3, 3]     | [5, 3, 3, 4, 4, 9]
        'X*t' | 1.25 | 1.75 | 2      | [1.25, 1.5, 1.75]      | [3.75, 4.5, 5.25]
    }

    def 'an event that refills a lost compartment is no revival'() {
        given:
        def doubts = new RunWarnings(CLOCK.flat(), CLOCK.prepared().&flows)

        when:
        [1, 1e-260].eachWithIndex { x, t -> doubts.accept(step(CLOCK, t, t + 1) { [x] }) }
        doubts.accept(step(CLOCK.with('X', 1e-200), 2, 3) { [1e-200] })

        then:
        doubts.warnings().empty
    }

    def 'starting values that had to be scaled are reported'() {
        expect:
        Simulation.of(builder('X >> Y, X', 1, X: 3, Y: 1).normalize(Span.NONE).build()).tap { last('X') }.warnings()*.code() == [Code.NORMALISED]
    }
}
