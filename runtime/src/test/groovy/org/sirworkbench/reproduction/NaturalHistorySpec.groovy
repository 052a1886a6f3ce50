package org.sirworkbench.reproduction

import org.sirworkbench.analysis.Simulation
import org.sirworkbench.diagnostic.SirException
import spock.lang.Specification

/** Generated models, whose R0 is known by construction. For more of them, add -Dhistories=2000. */
class NaturalHistorySpec extends Specification {
    static final int COUNT = System.getProperty('histories', '200').toInteger()

    def 'no number is wrong, and nearly all models need no hint'() {
        given:
        def wrong = []
        def hinted = []

        when:
        (1..COUNT).each { seed ->
            def history = new NaturalHistory(seed)
            def run = Simulation.of(ModelSource.scenario(history.lines, history.values, history.start))
            try {
                def found = [run.r0()]
                if (run.warnings()) {
                    hinted << "$seed: ${run.warnings()}\n$history"
                }
                found << run.herdThreshold()
                if (Math.abs(found[0] / history.r0 - 1) > 1e-7 || Math.abs(found[1] - history.herdThreshold) > 1e-7) {
                    wrong << "$seed: $found for ${[history.r0, history.herdThreshold]}\n$history"
                }
            } catch (SirException refusal) {
                hinted << "$seed: $refusal.message\n$history"
            }
        }
        println "$COUNT models: ${wrong.size()} wrong, ${hinted.size()} refused or warned of"


        then:
        wrong.take(3) == []
        hinted.drop((0.02 * COUNT) as int).take(3) == []
    }
}
