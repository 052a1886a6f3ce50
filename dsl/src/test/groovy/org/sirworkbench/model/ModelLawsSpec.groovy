package org.sirworkbench.model

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.analysis.Simulation
import org.sirworkbench.cli.Scripts

class ModelLawsSpec extends ScriptSpecification {
    def 'random closed model #seed conserves people, and reads back from its own text'() {
        given:
        def random = new Random(seed)
        def names = ('A'..'E').toList()
        def flows = names.collect { from ->
            def to = (names - from).shuffled(random)[0]
            "flow $from >> $to, $from*${['k', "$to/(10 + $to)", '(1 - -k)**2/3', '(t % 4 < 1 ? k : 1/(2*k))', "exp(-($to - k)/90)"].shuffled(random).take(2).join('*')}"
        }
        def scenario = Scripts.run("model { ${flows.join('\n')}\nflow A >> B, k*A; params k: ${0.1 + random.nextDouble()}; initial A: 70, C: 30; time 0..12 }\nscenario { }")[0]

        when:
        def again = Scripts.run("${scenario.model()}\nscenario { }")[0]
        def ends = [scenario, again].collect { one -> names.collect { Simulation.of(one).last(it) } }

        then:
        near(ends[0].sum(), 100, 1e-10)
        again.model().toString() == scenario.model().toString()
        near(ends[1], ends[0], 1e-12)

        where:
        seed << (1..10)
    }
}
