package org.sirworkbench.run

import java.util.concurrent.CancellationException
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.expr.Curve
import org.sirworkbench.expr.Evaluator
import org.sirworkbench.expr.Expr
import org.sirworkbench.flat.FlatModel
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs
import static org.sirworkbench.Sketch.step

class StepSpec extends Specification {
    static final Inputs MODEL = inputs('dX = a; dY = X; u = a*X; kink = abs(X - 1.7)', a: 2, X: 0, Y: 0)

    static List<Expr> formulas(String... texts) {
        texts.collect { formula(MODEL.flat(), it) }
    }

    /** The cuts, in order, of one step from 0 to 10 in which X = t. */
    static List<StepSplitter.Cut> cuts(String text) {
        cuts(formula(MODEL.flat(), text))
    }

    static List<StepSplitter.Cut> cuts(Expr expr) {
        def found = []
        double reached = 0
        StepSplitter.of(MODEL.compiled(), [expr]).visit(step(MODEL, 0, 10) { [it, 0] }, 0, 10, new StepSplitter.Visitor() {
            boolean piece(double from, double to) {
                assert close(from, reached, 1e-14)
                reached = to
                true
            }

            boolean passes(StepSplitter.Cut cut) {
                found << cut
            }
        })
        assert reached == 10
        found
    }

    def 'a segment ends just before its stop, and is cut short only by an earlier time'() {
        given:
        def segment = new Segment(new double[1], 2, 5)

        expect:
        [3d, 5d, 6d].collect(segment.&inside) == [3d, Math.nextDown(5d), Math.nextDown(5d)]
        new Segment(new double[1], 2, 2).inside(2) == 2
        [segment.until(4).from(), segment.until(4).stop()] == [2d, 4d]
        segment.until(5).is(segment)
    }

    def 'a step covers its end only if it has no length, and keeps its curve when cut short'() {
        given:
        def whole = step(MODEL, 1, 3) { [it * it, 0] }
        double[] end = [5, 0]

        expect:
        whole.covers(2.9) && !whole.covers(3)
        Step.flat(whole.segment(), 3, 3, new double[2]).with { covers(3) && !covers(4) }
        whole.until(2, end).with { [from(), to(), state(2)[0], state(1.5)[0]] } == [1d, 2d, 5d, 2.25d]
        !whole.until(2, end).isByStandIn()
        whole.byStandIn().until(2, end).isByStandIn()
    }

    def 'a readout takes the parameters of each segment, and the side of a switch that the step is on'() {
        given:
        def readout = new Readout(MODEL.compiled(), formulas('u', 't < 3'))

        expect:
        readout.at(step(MODEL, 1, 3) { [it, 0] }, 3).with { [get(0), get(1)] } == [6d, 1d]
        readout.at(step(MODEL.with('a', 5), 3, 4) { [it, 0] }, 3).with { [get(0), get(1)] } == [15d, 0d]
        new Readout(MODEL.compiled(), formulas('Y', 'X')).at(step(MODEL, 1, 3) { [it, 7] }, 2).with { [get(0), get(1)] } == [7d, 2d]
    }

    def 'quadrature is exact up to degree nine'() {
        given:
        double[] sums = [1, 0]

        when:
        Quadrature.add(new Readout(MODEL.compiled(), formulas('X**9', 't')), step(MODEL, 0, 4) { [it, 0] }, 1, 2, sums)

        then:
        close(sums, [1 + 102.3, 1.5], 1e-13)
    }

    def 'turning points are found, near the ends too, and rounding makes none'() {
        expect:
        close(TurningPoints.turns(1, 7, Math.&sin), [1, Math.PI / 2, 1.5 * Math.PI, 7], 1e-7)
        close(TurningPoints.turns(2, 2.01, { 1e9 + 1e6 * (it - 2.003)**2 }), [2, 2.003, 2.01], 1e-5)
        close(TurningPoints.turns(2, 3, { (it - 2.001)**2 as double }), [2, 2.001, 3], 1e-7)
        close(TurningPoints.turns(2, 3, { (it - 2.999)**2 as double }), [2, 2.999, 3], 1e-7)
        TurningPoints.turns(2, 3, { 100 + 1e-13 * Math.sin(40 * it) }) == [2, 3] as double[]
        TurningPoints.bisect(1, 9, { it >= Math.PI }) == [Math.nextDown(Math.PI), Math.PI] as double[]
    }

    def 'an enclosure holds a peak that falls between its samples, and is not much wider'() {
        given:
        def bounds = new Enclosure(MODEL.flat(), formulas('u', 't')).over(step(MODEL, 0, 12) { [-(it - 5.5d)**2, 0] }, 2, 10)

        expect: 'samples 1 apart give -20.25 to -0.25, and a quarter of the second difference is 0.5'
        close(formulas('u', 't').collect { bounds.of(it).with { [low(), high()] } }, [-41.5, 0.5, 2, 10])
    }

    def 'a step is cut where #text jumps, bends or pulses'() {
        expect:
        close(cuts(text).findAll { it.located() }*.after(), times, 1e-6)

        where:
        text                             | times
        'X*Y + a'                        | []
        'X == 3'                         | []
        'X > 3.3'                        | [3.3]
        'abs(X - 4.1)'                   | [4.1]
        'min(X, 2) + max(t, 7.7)'        | [2, 7.7]
        'floor(X/2.2)'                   | [2.2, 4.4, 6.6, 8.8]
        'X % 3.3'                        | [3.3, 6.6, 9.9]
        'max(X, 6) == 6'                 | [6]
        'if(X > 20, 0, X) == 3.3'        | [3.3, 3.3]
        'kink'                           | [1.7]
        'tanh(0.5*(X - 1))'              | []
        'exp(-0.1*(X - 3)*(X - 3))'      | []
        'exp(-0.1*(X - 7)*(X - 7))'      | []
        'tanh(0.1*(X - 6.1))'            | []
        '(X - 3.1)**2 < 0.0001'          | [3.09, 3.1, 3.11]
        'tanh(50*(X - 6.1))'             | [6.1]
        'exp(-(X - 3.1)*(X - 3.1))'      | [3.1]
        '1/(0.01 + (X - 3.1)*(X - 3.1))' | [3.1]
        '(X + 0.1 - X)*1e6 > 1e5'        | []
    }

    def 'a wave is halved until no piece is longer than a quarter of it'() {
        expect:
        cuts('sin(X)')*.after() == (1..7).collect { 1.25d * it }
    }

    def 'time inside a function of the script is looked at in at least a thousand pieces'() {
        given:
        def features = { String text -> SwitchingFunctions.of(MODEL.flat(), [formula(MODEL.flat(), text, f: { it })]) }

        expect:
        features('f(X) + f(a) + f(t < 3)')*.kind() == [SwitchingFunctions.Behaviour.JUMP]
        close(Evaluator.value(features('f(t)')[0].level(), [10] as double[]), 1000 * Math.PI / 2)
        features('abs(f(X))')*.kind() == [SwitchingFunctions.Behaviour.KINK]
        ['X > 1', 't > 1', '1/X', '2**X'].collect { features(it)[0].escapesSolver() } == [true, false, false, true]
        ['X > 1', 'ceil(X)', 'X % 2', 'abs(X)'].collect { features(it)[0].kind().isJump() } == [true, true, true, false]
    }

    def 'a schedule is cut at its knots'() {
        given:
        def curve = new Expr.External('k', new Curve(true, [2.2, 6.1] as double[], [0, 1] as double[]), [FlatModel.TIME])

        expect:
        cuts(curve)*.after() == [2.2d, 6.1d]
    }

    def 'a step in which the state stands still is cut only by time'() {
        given:
        def still = Step.flat(new Segment(MODEL.started(), 0, 10), 0, 10, new double[2])

        expect:
        ['X > 1', 'X > t', 'X*t'].collect { StepSplitter.of(MODEL.compiled(), formulas(it)).isIdle(still) } == [true, false, true]
    }

    def 'a visitor may go backward, stop, and pass over roundings but not remainders'() {
        given:
        def starts = []
        int limit = most
        def visitor = new StepSplitter.Visitor() {
            boolean piece(double from, double to) {
                starts << from
                starts.size() < limit
            }

            boolean prefersLater(double from, StepSplitter.Cut cut, double to) {
                true
            }

            boolean isNegligible(StepSplitter.Cut jump) {
                jump.located()
            }
        }

        expect:
        StepSplitter.of(MODEL.compiled(), formulas(text)).visit(step(MODEL, 0, 10) { [it, 0] }, 0, 10, visitor) == finished
        close(starts, visited)

        where:
        text         | most | visited   | finished
        'X % 4'      | 9    | [8, 4, 0] | true
        'X % 4'      | 3    | [8, 4, 0] | false
        'X % 4'      | 1    | [8]       | false
        'floor(X/4)' | 9    | [0]       | true
    }

    def 'cutting stops when its thread is interrupted'() {
        when:
        Thread.currentThread().interrupt()
        cuts('sin(X)')

        then:
        thrown(CancellationException)

        cleanup:
        Thread.interrupted()
    }
}
