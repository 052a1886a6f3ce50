package org.sirworkbench.flow

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.analysis.Inputs
import org.sirworkbench.cli.Scripts
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.expr.Evaluator
import org.sirworkbench.flat.FlatModel

/** Flows that are worked out from equations add up to them, and keep what they keep. */
class PairingSpec extends ScriptSpecification {
    static final String VALUES = 'def (a, b, c, p, q) = [0.31, 0.17, 0.73, 0.23, 0.41]\n'

    def '#what: the flows are the same in any order of lines'() {
        expect:
        (1..4).every { seed -> arrows(checked(lines.tokenize(';').shuffled(new Random(seed)))) == flows.tokenize() as Set }

        where:
        what                     | lines                                                                                       | flows
        'contact tracing'        | 'dS = -(b*c + c*q*(1 - b))*S*I; dQ = (1 - b)*c*q*S*I; dI = b*c*(1 - q)*S*I; dE = b*c*q*S*I' | 'S>Q S>I S>E'
        'the same, with deaths'  | 'dS = -(b*c + c*q*(1 - b))*S*I - a*S; dQ = (1 - b)*c*q*S*I; dI = b*c*S*I - a*I'             | 'S>Q S>I S> I>'
        'the same, expanded'     | 'dS = -b*c*S*I - c*q*S*I + b*c*q*S*I; dQ = c*q*S*I - b*c*q*S*I; dI = b*c*S*I'               | 'S>Q S>I'
        'shedding at equal rate' | 'dS = -b*S*A + c*R; dI = b*S*A - 0.1*I; dR = 0.1*I - c*R; dA = 0.1*I - a*A'                 | 'S>I I>R R>S >A A>'
        'a tally of two flows'   | 'dI = -0.3*I; dR = 0.1*I; dD = 0.2*I; dC = 0.3*I'                                           | 'I>CR I>CD'
        'two tallies of a flow'  | 'dE = -a*E; dI = a*E - b*I; dX = p*a*E; dY = (1 - p)*a*E'                                   | 'E>IX E>IY I>'
        'two products'           | 'dA = -a*A*B + b*C; dB = -a*A*B + b*C; dC = a*A*B - b*C'                                    | 'AB>C C>AB'
        'flows and equations'    | 'flow S >> none, b*S*I; dI = b*S*I - a*I; dR = a*I'                                         | 'S>I I>R'
        'a tally of written'     | 'flow E >> I, p*a*E; flow E >> A, (1 - p)*a*E; dC = a*E'                                    | 'E>CI E>AC'
        'births and deaths'      | 'dS = a*(S + I) - b*S*I - a*S; dI = b*S*I - a*I'                                            | '>S S>I S> I>'
        'infected births'        | 'dS = a*(S + E + I) - p*a*I - a*S; dE = p*a*I - (a + b)*E; dI = b*E - a*I'                  | '>S >E E>I S> E> I>'
        'half are lost'          | 'dI = -a*I; dR = 0.5*a*I'                                                                   | 'I>R I>'
        'equal for a time only'  | 'dI = -(t > 300 ? b : a)*I; dR = a*I'                                                       | 'I> >R'
    }

    def 'random closed model #seed keeps its people, in any order of lines'() {
        given:
        def random = new Random(seed)
        def names = ('A'..'E').toList()
        def terms = names.collectEntries { [it, []] }

        and: 'with an odd seed, two compartments may lose by one product, and then a refusal will do'
        boolean tangled = seed % 2
        names.eachWithIndex { from, i ->
            def (x, y, z) = tangled ? (names - from).shuffled(random) : [[2, 3, 4].shuffled(random).take(2), 1].flatten().collect { names[(i + it) % 5] }
            def state = [from, "$from*$z", "$from*$z/(1 + $x)", "$from*(${tangled ? y : 1} + p*$z)"].shuffled(random)[0]
            def (out, first, second) = [
                ['(a + b)', 'a', 'b'], ['a', 'p*a', '(1 - p)*a'], ['a', 'p*a', '(a - p*a)'], ['0.3', '0.1', '0.2'], ['(b*c + c*q*(1 - b))', 'c*q', 'b*c*(1 - q)'],
                ['1/a', 'p/a', '(1 - p)/a'], ['c', 'c*a/(a + b)', 'c*b/(a + b)'], ['(1 - (1 - p)*(1 - q))', 'p', 'q*(1 - p)'], ['(a + b)**2', 'a*(a + 2*b)', 'b*b'],
            ].shuffled(random)[0]
            terms[from] << "- $out*$state"
            terms[x] << "+ $first*$state"
            terms[y] << "+ $state*$second"
        }
        def lines = terms.collect { name, own -> "d$name = 0 ${own.shuffled(random).join(' ')}" }

        when:
        def (one, other) = (1..2).collect {
            try {
                return arrows(checked(lines.shuffled(random)))
            } catch (SirException refused) {
                assert tangled && refused.message.contains('needs flows')
                return []
            }
        }

        then:
        one.every { it ==~ /\w>\w|\w\w>\w\w/ }
        one == other

        where:
        seed << (1..System.getProperty('fuzz', '25').toInteger())
    }

    def 'a stochastic run refuses #what'() {
        expect:
        refusal("$VALUES model { $model; initial S: 90, I: 10 }\nprintln scenario { stochastic seed: 1 }.mean('S', 1)").contains("keep $kept constant")

        where:
        what                   | model                                 | kept
        'terms it cannot pair' | 'dS = -a*S; flow none >> I, a*S'      | 'S + I'
        'couples as equations' | 'dS = -2*a*S + 2*b*I; dI = a*S - b*I' | 'S + 2*I'
    }

    def 'a sum that is constant only by its values gives a warning'() {
        expect:
        run("model { dI = -k*I; dR = g*I; dD = d*I; params k: $k, g: 0.2, d: 0.1; initial I: 50 }\nprintln scenario { stochastic seed: 1 }.mean('R', 9)").err.contains('I + R + D constant') == warns

        where:
        k   | warns
        0.3 | true
        0.4 | false
    }

    /** The model of these lines, once its flows are seen to add up to its derivatives. */
    private static FlatModel checked(List lines) {
        def scenario = Scripts.run("$VALUES def m = model { ${lines.join('\n')} }\nscenario { initial(m.compartments().collectEntries { [it, 1] }) }")[0]
        def flat = scenario.flat()
        double[] cells = Inputs.of(scenario).started()
        flat.compartments().each { cells[it.index()] = Math.sqrt(it.index() + 1) }
        flat.evaluate(cells)
        def left = flat.derivatives().collect { cells[it.index()] }
        new FlowGraph(flat).events().each { flow ->
            double rate = Evaluator.value(flow.rate(), cells)
            assert rate >= 0
            flow.changes().each { left[it.compartment()] -= it.count() * rate }
        }
        assert left.every { Math.abs(it) < 1e-12 }
        flat
    }

    private static Set arrows(FlatModel flat) {
        new FlowGraph(flat).events().collect { flow ->
            [flow.sources(), flow.targets()].collect { side -> side.collect { flat.compartment(it).name() }.sort().join() }.join('>')
        } as Set
    }
}
