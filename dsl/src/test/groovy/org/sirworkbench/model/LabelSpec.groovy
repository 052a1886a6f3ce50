package org.sirworkbench.model

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.cli.Scripts

class LabelSpec extends ScriptSpecification {
    static final String SIDARTHE = 'flow S >> I, 0.4*S*(I + R)/N; flow I >> R, 0.2*I; flow R >> H, k*R; flow R >> E, 0.01*R; params k: 0.1; initial S: 999, I: 1'

    def 'the usual words in #what are: #words'() {
        given:
        def scenario = Scripts.run("model { $model; initial S: 9 }\nscenario { }")[0]

        expect:
        ['S', 'E', 'I', 'R'].collect { Inputs.of(scenario).prepared().legend(it) }.findAll { it.size() > 1 }*.tokenize()*.first().join(' ') == words

        where:
        what                | model                                                                                   | words
        'SEIRS'             | 'flow S >> E, S*I/N; flow E >> I, E; flow I >> R, I; flow R >> S, R; flow none >> S, N' | 'Susceptible Exposed Infectious Recovered'
        'SIR as equations'  | 'dS = -S*I; dI = S*I - I; dR = I'                                                       | 'Susceptible Infectious Recovered'
        'SIDARTHE'          | SIDARTHE.replace('; initial S: 999, I: 1', '')                                          | 'Susceptible Infectious'
        'cholera'           | 'flow S >> I, S*W/(1 + W); flow I >> R, I; flow none >> W, I; flow W >> none, W'        | 'Susceptible Infectious Recovered'
        'a vector model'    | 'flow S >> I, S*Z; flow I >> R, I; flow X >> Y, X*I; flow Y >> Z, Y'                    | 'Susceptible Infectious Recovered'
        'E for environment' | 'flow S >> I, S*E; flow I >> S, I; flow none >> E, I; flow E >> none, E'                | 'Susceptible Infectious'
        'I for isolated'    | 'flow S >> A, S*A; flow A >> I, A; flow I >> R, I'                                      | 'Susceptible Recovered'
        'R for resistant'   | 'flow S >> I, S*I; flow S >> R, S*R; flow I >> S, I; flow R >> S, R'                    | 'Susceptible Infectious'
        'a chain of decay'  | 'flow S >> I, S; flow I >> R, I'                                                        | ''
    }

    def 'a label appears in #where'() {
        when:
        def result = run("model { $SIDARTHE; label E: 'Dead <&>', k: 'Healing rate' }\ndef s = scenario { label R: 'Recognised' }\n$line")

        then:
        result.status == 0
        words.every { folder.resolve(name).getText('UTF-8').contains(it) }

        where:
        where          | line                                                                         | name    | words
        'a legend'     | "plot s, to: 'p.svg'"                                                        | 'p.svg' | ['Dead &lt;&amp;&gt; (E)', 'Recognised (R)']
        'a comparison' | "plot s, scenario('Other', from: s) { }, to: 'p.svg'"                        | 'p.svg' | ['Recognised (R), Other']
        'a diagram'    | "diagram s, to: 'p.svg'"                                                     | 'p.svg' | ['E: Dead &lt;&amp;&gt;', 'R: Recognised']
        'a sweep'      | "plot sweep(s) { vary k: [0.1, 0.2]; measure dead: last('E') }, to: 'p.svg'" | 'p.svg' | ['Healing rate (k)']
        'a heat map'   | "plot sweep(s) { vary k: linspace(1, 2, 9), E: linspace(1, 2, 9); measure x: last('E') }, to: 'p.svg'" | 'p.svg' | ['x against Healing rate and Dead']
        'Sobol bars'   | "plot sensitivity(s, samples: 16, seed: 1) { vary k: uniform(0.1, 0.2); measure x: last('E') }, to: 'p.svg'" | 'p.svg' | ['Healing rate, k']
        'a profile'    | "plot fit(s, data(time: [1, 2], y: [1, 2])) { estimate k: 0.1..1; observe y: normal(mean: 5*k, sd: 1) }, kind: 'profiles', to: 'p.svg'" | 'p.svg' | ['Healing rate (k)']
        'a table'      | "parameters s, to: 'p.csv'"                                                  | 'p.csv' | ['k,Healing rate', 'R at the start,Recognised']
    }

    def 'labels read back from the text of a model, and a group has those of its whole'() {
        given:
        def model = Scripts.run("model { strata a: ['x', 'y']; dX[a] = -X[a]; initial X: 1; label X: \"It's all\", 'X[y]': 'Part' }\nscenario { }")[0].model()

        expect:
        ['X', 'X[x]', 'X[y]'].collect(Labels.of(Scripts.run("$model\nscenario { }")[0]).&named) == ["It's all (X)", "It's all (X[x])", 'Part (X[y])']
    }

    def 'a name of the script called label still works'() {
        expect:
        numbers("def label = 2\nmodel { dX = label; initial X: 0 }\nprintln scenario { time 0..3 }.last('X')").first().round(9) == 6
    }

    def 'it refuses #line'() {
        expect:
        refusal("model { $SIDARTHE }\nscenario { $line }").contains(message)

        where:
        line                         | message
        "label Q: 'Dead'"            | "nothing called 'Q' to label"
        'label E: 3'                 | 'text'
        "label E: 'a'; label E: 'b'" | 'twice'
    }
}
