package org.sirworkbench.typeset

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.cli.Scripts
import org.sirworkbench.expr.Printer
import org.sirworkbench.model.Labels
import org.sirworkbench.model.Model
import org.sirworkbench.print.FlowEquations

/** The equations and diagrams of models with groups say what is solved. */
class GroupEquationsSpec extends ScriptSpecification {
    static final String COMMUTING = 'flow X[b, b] >> X[a, b], 0.1*X[b, b]; flow X[a, b] >> X[b, b], 0.3*X[a, b]'

    def 'the equations shown for #flows have the same solution'() {
        given:
        def shown = FlowEquations.of(model(flows)).collect { "d${Printer.print(it.target())} = ${Printer.print(it.value())}" }.join('\n')
        def start = flows.contains(', b]') ? '[1: [1: 5, 2: 1], 2: [2: 7], 3: [1: 2, 3: 4]]' : '[1: 5, 2: 1, 3: 2]'

        when:
        def (written, typeset) = [flows, shown].collect { lines ->
            numbers("model { strata a: 1..3, b: 1..3\n$lines }\nscenario { initial X: $start; time 0..2 }.with { s -> s.simulation.inputs().flat().cellsOf('X').each { println s.last(it.name()) } }")
        }

        then:
        written.size() >= 3 && near(typeset, written)

        where:
        flows << [COMMUTING,
                  'flow X[a] >> X[a + 1], a*X[a]*(a > 1)',
                  'flow X[a] >> X[j], 0.1*j*X[a]',
                  'flow X[a] >> X[j], 0.1*X[a]',
                  'flow X[a, b] >> none, 0.1*X[a, b]*X[a]/X[b]']
    }

    def 'totals show what they sum over, and sums leave out the group itself'() {
        expect:
        new Equations(model("$COMMUTING; here[a] = X[a]; from[b] = X[b]")).description()
                .endsWith('here[a] = sum(j in b) { X[a, j] }; from[b] = sum(j in a) { X[j, b] }')
        Tex.of(FlowEquations.of(model(COMMUTING))[0].value()).with { it.contains('\\sum_{j\\ne {b}}') && it.count('\\sum') == 1 }
        Tex.of(FlowEquations.of(model('dX[a] = sum(X)**2'))[0].value()).startsWith('{\\left(\\sum')
    }

    def 'travel at a rate for each pair is typeset, though the model gives that rate no value'() {
        expect:
        run("def m = model { strata a: 1..3; flow X[a] >> X[j], rate[a, j]*X[a] }\nequations m, to: 'e.svg'; diagram m, to: 'd.svg'").status == 0
    }

    def 'flows that share a loop or a way out are each written on it'() {
        given:
        def diagram = { lines -> model(lines).with { new Diagram(it, Labels.of(it)) } }
        def height = { lines -> diagram(lines).size().height }

        expect:
        diagram(COMMUTING).description() == 'Flows: X[b, b] to X[a, b] at 0.1*X[b, b]; X[a, b] to X[b, b] at 0.3*X[a, b].'
        height('flow X >> none, stay: erlang(mean: 3, stages: 2); flow X >> none, 0.1*X') > height('flow X >> none, stay: erlang(mean: 3, stages: 2)') + 10
    }

    private static Model model(String lines) {
        Scripts.run("model { strata a: 1..3, b: 1..3\n$lines }\nscenario { initial X: 1 }")[0].model()
    }
}
