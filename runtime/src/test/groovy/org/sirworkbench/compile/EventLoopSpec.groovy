package org.sirworkbench.compile

import org.apache.commons.rng.UniformRandomProvider
import org.apache.commons.rng.sampling.distribution.ContinuousSampler
import org.sirworkbench.analysis.Inputs
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.formula
import static org.sirworkbench.Sketch.inputs

class EventLoopSpec extends Specification {
    static final Inputs MODEL = inputs('A >> B, k*A; B >> A, B', k: 2, A: 3, B: 0)

    /** The first flow turns an A into two B, and the second a B into an A. */
    static Routine routine(List<String> rates, Backend backend = Backend.BYTECODE) {
        new CompiledModel(MODEL.flat(), backend).betweenStops(rates.collect { formula(MODEL.flat(), it) })
    }

    static Optional<EventLoop> loop(Routine routine, Backend backend = Backend.BYTECODE) {
        backend.eventLoop(routine, [[1, 2], [2, 1]] as int[][], [[-1, 2], [-1, 1]] as double[][])
    }

    /** Each wait is 1 over the total rate, and the flows are chosen by the given points. */
    static Map outcome(List<String> rates, List points, double limit) {
        def frame = routine(rates).frame().tap { enter(MODEL.started(), 0) }
        double[] firings = [10, 20]
        double[] clock = [1, limit, -1, -1]
        def next = points.iterator()
        loop(routine(rates)).get().run(frame.cells(), firings, clock,
                [nextDouble: { next.next() as double }, nextLong: { 0L }] as UniformRandomProvider, { 1d } as ContinuousSampler)
        [state: frame.cells()[1..2], firings: firings, clock: clock]
    }

    def 'events follow the direct method until #reason'() {
        when:
        def end = outcome(rates, points, limit)

        then:
        close(end.state, state)
        close(end.firings, firings)
        close(end.clock, [now, limit, drawn, draining])

        where:
        reason                                      | rates                    | points      | limit | state  | firings  | now        | drawn   | draining
        'the limit'                                 | ['k*A', 'total(B, 0*A)'] | [0.9, 0.67] | 1.4   | [3, 1] | [11, 21] | 1 + 2 / 6  | 31 / 21 | -1
        'nothing can happen'                        | ['A', '0']               | [0, 0, 0]   | 9     | [0, 6] | [13, 20] | 1 + 11 / 6 | -1      | -1
        'the limit, with points past the last flow' | ['A', '1']               | [1, 1]      | 1.6   | [3, 0] | [10, 20] | 1.5        | 1.75    | -1
        'a flow would drain'                        | ['A', '1']               | [0.8]       | 9     | [3, 0] | [10, 20] | 1.25       | -1      | 1
        'a rate is negative'                        | ['A', '1 - B']           | [0.7]       | 9     | [2, 2] | [11, 20] | 1.25       | -1      | -1
        'a rate is infinite'                        | ['A', '1/B']             | []          | 9     | [3, 0] | [10, 20] | 1          | -1      | -1
        'a rate is not a number'                    | ['A', 'B/B']             | []          | 9     | [3, 0] | [10, 20] | 1          | -1      | -1
    }

    def 'there is no loop for rates that follow time, for a large model, or for the tree walker'() {
        expect:
        loop(routine(['A*t', 'B'])).empty
        loop(routine([(1..150).collect { "$it*A" }.join(' + '), 'B'])).empty
        loop(routine(['A', 'B'], Backend.TREE_WALKER), Backend.TREE_WALKER).empty
    }
}
