package org.sirworkbench.run

import org.sirworkbench.analysis.Inputs
import org.sirworkbench.diagnostic.Code
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.ode.OdeRun
import org.sirworkbench.settings.SolverSettings
import org.sirworkbench.settings.StochasticSettings
import spock.lang.Specification

import static org.sirworkbench.Sketch.close
import static org.sirworkbench.Sketch.inputs

class RunStateSpec extends Specification {
    static final List<String> KINDS = ['equations', 'exact', 'thinning', 'binomial']

    /** A rate that follows time makes the exact method use thinning. */
    static Inputs model(String kind, String events, int people) {
        inputs("out: X >> Y, ${kind == 'thinning' ? 'k*t' : 'k'}*X$events", 4, k: 0.25, X: people, Y: 0)
    }

    static RunState begin(String kind, Inputs model, int index = 0) {
        if (kind == 'equations') {
            return OdeRun.start(model.prepared().equations(), model.time(), model.started(), SolverSettings.AUTO)
        }
        model.simulator(kind == 'binomial' ? StochasticSettings.binomial(1, 5, 0.5)
                : new StochasticSettings(1, 5, StochasticSettings.Method.EXACT, Double.NaN, Span.NONE)).start(index)
    }

    static RunState eventful(String kind) {
        begin(kind, model(kind, '; every 0.75: Y >> X, 0.13*Y; when X < 950: k *= 2; at 3: k *= 0.5', 1000))
    }

    def 'with #kind, a copy has the same future, and leaves the original alone'() {
        given: 'a trigger has fired and still holds, and more events are due'
        def (original, untouched) = [eventful(kind), eventful(kind)]
        [original, untouched]*.advanceTo(1.6)
        def copy = original.copy()
        def before = original.state()

        when:
        original.state()[0] = -1
        copy.advanceTo(4)

        then:
        [original.time(), copy.time()] == [1.6d, 4d]
        original.state() == before
        before[0] < 950 && copy.state()[0] < before[0]

        when:
        [original, untouched]*.advanceTo(4)

        then:
        original.state() == copy.state()
        untouched.state() == copy.state()

        where:
        kind << KINDS
    }

    def 'with #kind, copies part when they draw as other runs, and agree when they draw as the same'() {
        given:
        def path = eventful(kind).tap { advanceTo(1) }

        when:
        def ends = [1, 2, 1].collect { path.copy().drawingAs(it).tap { advanceTo(4) }.state() as List }

        then:
        ends[0] != ends[1]
        ends[0] == ends[2]

        where:
        kind << KINDS.tail()
    }

    def 'with #kind, stopping on the way leaves the survivors binomial'() {
        given:
        int runs = 1000
        def decay = model(kind, '', 50)

        when:
        def left = (0..<runs).collect { index ->
            def path = begin(kind, decay, index)
            [0.1, 0.7, 0.7, 1, 2.3, 3.9, 4].each { path.advanceTo(it as double) }
            path.state()[0]
        }

        then: 'the mean and the variance are each within four standard errors'
        double variance = 50 * share * (1 - share)
        Math.abs(left.average() - 50 * share) < 4 * Math.sqrt(variance / runs)
        Math.abs(left.collect { (it - 50 * share)**2 }.average() / variance - 1) < 4 * Math.sqrt(2.1 / runs)

        where:
        kind       | share
        'exact'    | Math.exp(-1)
        'thinning' | Math.exp(-2)
        'binomial' | Math.exp(-1)
    }

    def 'equations that stop on the way keep to the closed form, with the count of each named flow'() {
        given:
        def path = begin('equations', model('equations', '', 1))

        expect:
        [0.1d, 0.7d, 0.7d, 4d].every { t ->
            path.advanceTo(t)
            close(path.state(), [Math.exp(-t / 4)] + [1 - Math.exp(-t / 4)] * 2)
        }
    }

    def 'with #kind, an event at a stop fires once, and the steps join up to one of no length'() {
        given:
        def path = begin(kind, model(kind, '; at 2: none >> Y, 100', 10))
        def steps = []

        when:
        def people = [2d, 2d, 4d, 4d].collect { t ->
            path.advanceTo(t) { steps << it }
            path.state()[0..1].sum()
        }

        then:
        close(people, [110] * 4)
        steps*.from() == [0d] + steps.init()*.to()
        steps.findAll { it.from() == 4 }*.to() == [4d]

        where:
        kind << KINDS
    }

    def 'with #kind, going from 2 to #time is refused'() {
        given:
        def path = eventful(kind).tap { advanceTo(2) }

        when:
        path.advanceTo(time)

        then:
        def fault = thrown(SirException)
        fault.diagnostics()*.code() == [Code.TIME]
        path.time() == 2

        where:
        [kind, time] << [['equations', 'exact'], [1.9d, 4.1d, Double.NaN]].combinations()
    }
}
