package org.sirworkbench.generated

import spock.lang.Specification

/** Holds every path through the runtime to a plain twin. For more models, add -Dmodels=20000. */
class RandomModelsSpec extends Specification {
    static final int MODELS = System.getProperty('models', '150').toInteger()

    def 'each path and each law agrees with the reference solver: #kind'() {
        when:
        def outcomes = (0L..<count).parallelStream().map { seed ->
            def recipe = generator.of(seed)
            Reference.of(recipe).map { Trials.failures(recipe, it, Trials.inTurn(seed)).collect { "seed $seed, $it" } }
        }.toList()
        def judged = outcomes.findAll { it.present }*.get()

        then:
        judged.flatten().take(3).join('\n') == ''

        and: 'few models slide along a switch, and so have no one answer'
        judged.size() > 0.9 * count

        where:
        kind                      | generator    | count
        'plain models'            | RandomModels | MODELS
        'stays, delays and noise' | TimedModels  | MODELS.intdiv(3)
    }


    def 'a model that is rare among the seeds agrees too: #kind'() {
        given:
        def recipe = RandomModels.basic(seed)

        expect:
        Trials.failures(recipe, Reference.of(recipe).get(), [check]) == []

        where:
        seed | check    | kind
        475  | 'auto'   | 'a jump that cancels in the estimate of the error'
        888  | 'adams'  | 'a pulse just after the start of a multistep method'
        5041 | 'rk4'    | 'a trigger in the step in which a flow begins'
        5819 | 'auto'   | 'a pulse that cancels in the estimate of the error'
        5880 | 'adams'  | 'a rate with few digits, on which a multistep method crawls'
        6021 | 'adams'  | 'a rate that is rounding noise, inside min'
        7364 | 'auto'   | 'a start exactly on the centre of a pulse'
        7505 | 'stiff'  | 'a count at zero whose rate rounds to zero'
        10544 | 'dp54'  | 'a window that opens just where a step begins'
        6080 | 'stiff'  | 'a rate that rounds to zero while its slope does not'
    }
}
