package org.sirworkbench.explorer

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.chart.Scale
import org.sirworkbench.script.Options
import org.sirworkbench.script.Output
import org.sirworkbench.script.words.Interpreter

/** What the window and the page share, and the word that asks for them. */
class ExplorationSpec extends ScriptSpecification {
    def '#typed is read as #value'() {
        expect:
        TypedNumber.of(typed).with { [it.value().orElse(Double.NaN), it.note().contains('is read as')] } == [value as double, said]

        where:
        typed        | value      | said
        '0.25'       | 0.25       | false
        '1/4'        | 0.25       | false
        '−2'         | -2         | false
        '0,3'        | 0.3        | true
        '0,300'      | 0.3        | true
        '12,5 %'     | 0.125      | true
        '7%'         | 0.07       | true
        '10,000'     | 10_000     | true
        '1 000 000'  | 1e6        | true
        '1,234.5'    | 1234.5     | true
        '1.234,5'    | Double.NaN | false
        '1,2,3'      | Double.NaN | false
        ''           | Double.NaN | false
    }

    def 'a starting value that is computed gets no slider, so nobody is lost'() {
        given:
        def explorer = explore(SIR + 'explore scenario { params first: 5; initial S: 1000 - first, I: first }')

        when:
        def run = explorer.solve(ExplorerState.parse('first=355&I=5'), false)

        then:
        explorer.choices()[0].controls()*.key() == ['beta', 'gamma', 'first', 'R', 'time']
        near(run.runs()[0].run().peak('I').value(), peakSize(3, 645, 355))
        run.warnings()*.message() == ['the address has I=5, which is left out']
    }

    def 'scenarios share the sliders on which they agree, and those with another clock stand apart'() {
        given:
        def explorer = explore(SIR + """def a = scenario('A') { }
            explore a, scenario('Years') { model 'SEIRS' }, scenario('B', from: a) { params beta: 0.2 }, sliders: ['beta', 'gamma']""")

        expect:
        explorer.choices()*.name() == ['A + B', 'A', 'B', 'Years']
        explorer.choices()[0].controls()*.label() == ['beta — A', 'beta — B', 'gamma']
        near(explorer.solve(ExplorerState.parse('gamma=0.05&beta.2=0.1'), false).runs()*.run()*.r0(), [6, 2])
    }

    def 'a pin is named by what sets it apart'() {
        given:
        def pinned = pins.inject(ExplorerState.parse(now)) { state, pin -> state.pinning(ExplorerState.parse(pin)) }

        expect:
        explore("explore 'SIR', 'SIS', 'SEIRS'").solve(ExplorerState.parse(pinned.address()), false).pins()*.name() == names

        where:
        now               | pins              | names
        'R0=6'            | ['R0=6']          | ['R0 = 6']
        'R0=6'            | ['']              | ['R0 = 3']
        ''                | ['R0=2', 'I=10']  | ['R0 = 2, initial I = 1', 'R0 = 3, initial I = 10']
        'R0=6&Ip=3'       | ['R0=6&Ip=4']     | ['Ip = 4']
        ''                | ['Ip=0']          | []
        '.scenario=SIS'   | ['R0=2']          | ['SIR, R0 = 2']
        '.scenario=SEIRS' | ['R0=2']          | []
    }

    def 'a log axis of #script stops at #floor'() {
        given:
        def chart = ExplorerCharts.series(explore("explore $script").solve(ExplorerState.parse('.log=1'), false), []).charts()[0]

        expect:
        near(Scale.ofY(chart, false, Scale.ofX(chart)).value(0), floor)

        where:
        script                                             | floor
        "'SIR'"                                            | 0.1
        "scenario { model 'SIRdensity'; time 0..900 }"     | 1e-9
        "scenario { model 'SIR'; initial I: 0.01 }"        | 0.001
    }

    def 'a pin says which of its curves are not of the group in view'() {
        given:
        def explorer = explore("""model { strata age: ['a', 'b']; dI[age] = -k*I[age]; dW = -W; params k: 0.1; initial I: 1, W: 1 }
            explore scenario { }, show: $shown""")
        def state = ExplorerState.parse('.groups=age:a').pinning(ExplorerState.parse('k=0.2'))

        expect:
        ExplorerCharts.series(explorer.solve(state, false), []).charts()[0].legend().keySet().last() == name

        where:
        shown        | name
        "['I']"      | 'k = 0.2'
        "['W']"      | 'k = 0.2 (not by age)'
        "['I', 'W']" | 'k = 0.2 (W not by age)'
    }

    def 'every position of a stochastic starting value is whole'() {
        expect:
        explore(SIR + 'explore scenario { stochastic runs: 5, seed: 1 }').choices()[0].controls().findAll { it.role() == Control.Role.START }*.track()
                .collectMany { track -> (0..track.positions()).collect { track.valueAt(it) } }.findAll { it != Math.rint(it) } == []
    }

    def 'labels do not echo their names'() {
        expect:
        explore("explore 'SIRfrequency'").choices()[0].controls()*.label().containsAll(['Population', 'Infected at the start, I0'])
    }

    def 'it refuses #options'() {
        expect:
        refusal("def f(x) { x }\n$SIR\ndef s = scenario { params first: 1; initial I: first }\nexplore $options").contains(words)
        folder.toFile().list() == ['test.sir']

        where:
        options                                                   | words
        "s, sliders: ['bta']"                                     | 'beta'
        "s, sliders: ['I']"                                       | 'what it is computed from: first'
        "s, sliders: ['infections']"                              | 'computed by the model'
        "s, show: ['J']"                                          | "'J'"
        "s, to: 'app.png'"                                        | '.html'
        "scenario { after(5) { beta = f(t)/99 } }, to: 'a.html'"  | "the script's function 'f'"
    }

    def 'a report keeps the summary and plot of a model that no page can run, and says why'() {
        when:
        def result = run("def f(x) { x }\n$SIR\nreport('R') { explore scenario { after(5) { beta = f(t)/99 } } }")

        then:
        result.status == 0 && result.err.contains("no sliders here: this model calls the script's function 'f'")
        folder.resolve('R.html').text.with { contains('<figure') && !contains('<script') }
    }

    def 'a Markdown report has the page beside its picture'() {
        when:
        numbers(SIR + "report('R', to: 'r.md') { explore scenario { } }")

        then:
        folder.resolve('r.md').text.contains('[Explore it with sliders](r-figure-1.html)')
        folder.resolve('r-figure-1.html').text.contains('sir-explorer')
    }

    def "sir explore leaves the script's other output alone"() {
        given:
        def script = file('a.sir', SIR + "def s = scenario { }\nplot s\ncsv s, to: 'a.csv'\nreport('R') { summary s }\n$last")

        expect:
        sir('explore', script, '--to', 'b.html', '--out', folder).with { status == 0 && out.readLines().size() == 1 }
        folder.toFile().list().sort() == ['a.sir', 'b.html']

        where:
        last << ['', "explore s, to: 'a.html'"]
    }

    private Explorer explore(String script) {
        Exploration offer = null
        def output = Stub(Output)
        output.explore(*_) >> { arguments -> (offer = arguments[0]) != null }
        new Interpreter(Options.in(folder), output).run(file('test.sir', script))
        new Explorer(offer)
    }
}
