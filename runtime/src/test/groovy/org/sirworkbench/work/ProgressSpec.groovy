package org.sirworkbench.work

import org.sirworkbench.analysis.Inputs
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.SirException
import spock.lang.Specification

import static org.sirworkbench.Sketch.builder
import static org.sirworkbench.Sketch.inputs

class ProgressSpec extends Specification {
    List<Double> heard = []
    Progress progress = { done, total -> heard << done / (total as double) }

    /** Whether the shares rose through the middle of the work, and reached 1 only at the last. */
    boolean roseToItsEnd() {
        heard == heard.toSorted() && heard.any { it > 0.2 && it < 0.8 } && heard.indexOf(1d) == heard.size() - 1
    }

    def 'a meter tells shares of its length, and the end only when it is closed'() {
        when:
        progress.over(8).withCloseable { meter -> [0, 2, 8, 9].each { meter.accept(it) } }

        then:
        heard == [0d, 0.25d, 0.999d, 0.999d, 1d]
    }

    def 'stages share one progress, which goes back when there is more to do than was expected'() {
        when:
        new StagedProgress(new Workers(1, progress)).withCloseable { stages ->
            [[1, 3], [2, 1], [2, 5]].each { work, later ->
                def stage = stages.next(work, later).progress()
                (1..2).each { stage.update(it, 2) }
            }
        }

        then:
        heard == [0.125d, 0.25d, 0.5d, 0.75d, 0.4d, 0.5d, 1d]
    }

    def 'a run and then a peak each go to their end'() {
        given:
        def result = Simulation.of(Inputs.of(builder('dX = cos(t)', 1, X: 0).time(100, 110).build()), progress)

        when:
        result.last('X')

        then:
        roseToItsEnd()

        when:
        heard.clear()
        result.peak('X')

        then:
        roseToItsEnd()
    }

    def 'a run that fails ends its progress'() {
        when:
        Simulation.of(inputs('dX = -X; at 5: X = log(-X)', X: 1), progress).last('X')

        then:
        thrown(SirException)
        roseToItsEnd()
    }

    def 'a search for a peak that fails ends its progress'() {
        given:
        def result = Simulation.of(inputs('dX = -X; u = f(X)', X: 1, f: { x ->
            if (x < 0.001) {
                throw new IllegalStateException('too small')
            }
            x
        }), progress)
        result.trajectory()
        heard.clear()

        when:
        result.peak('u')

        then:
        thrown(IllegalStateException)
        roseToItsEnd()
    }
}
