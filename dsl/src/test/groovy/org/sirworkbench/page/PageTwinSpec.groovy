package org.sirworkbench.page

import org.sirworkbench.analysis.Inputs
import org.sirworkbench.chart.Style
import org.sirworkbench.chromium.Chromium
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.diagnostic.Span
import org.sirworkbench.explorer.Exploration
import org.sirworkbench.explorer.ExplorerState
import org.sirworkbench.generated.RandomModels
import org.sirworkbench.generated.Recipe
import org.sirworkbench.generated.Reference
import org.sirworkbench.generated.TimedModels
import org.sirworkbench.library.BuiltIns
import org.sirworkbench.model.Scenario
import org.sirworkbench.reproduction.ModelSource
import org.sirworkbench.reproduction.NaturalHistory
import org.sirworkbench.settings.SolverMethod
import org.sirworkbench.settings.SolverSettings
import spock.lang.Requires

/** Holds the engine in Chromium to the same code on the JVM. For more models, add -Dpages=2000. */
@Requires({ Chromium.installed })
class PageTwinSpec extends PageSpecification {
    static final int COUNT = System.getProperty('pages', '60').toInteger()
    static final String ASKING = '''const [packed, requests, done] = arguments, answers = []
        const unzip = packed => new Response(new Blob([Uint8Array.from(atob(packed), c => c.charCodeAt(0))]).stream().pipeThrough(new DecompressionStream('gzip')))
        Promise.all([unzip(document.getElementById('sir-cargo').textContent).blob(), unzip(packed).text()]).then(([engine, data]) => {
            const worker = new Worker(URL.createObjectURL(engine))
            worker.onerror = error => done([['messages', error.message]])
            worker.onmessage = answer => answers.push(answer.data) < requests.length || done(answers, worker.terminate());
            [data, ...requests].forEach(text => worker.postMessage(text))
        })'''
    static final String NUMBER = /-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?/

    def setup() {
        open("explore 'SIR', to: 'app.html'")
    }

    def 'random models have the same rows, by each adaptive solver'() {
        given:
        def methods = [SolverMethod.AUTO, SolverMethod.AUTO, SolverMethod.STIFF, SolverMethod.DP54, SolverMethod.ADAMS]
        def scenarios = (1..20 * COUNT).stream().map { seed ->
            def solver = new SolverSettings(methods[seed % methods.size()], Double.NaN, Double.NaN, Double.NaN, Span.NONE)
            recipe(seed).scenario().name("$seed").solver(solver).build()
        }.filter { canBeSent(it) }.limit(COUNT).toList()

        when:
        def answers = both(scenarios, 'CSV', '')

        then: 'a model with no one answer may differ'
        answers.count { it.page.content } > 0.9 * COUNT
        answers.findAll { rowsDiffer(it, 1e-6) && Reference.of(recipe(it.name as int)).orElse(null)?.firm }.take(2) == []
    }

    def 'generated epidemics and the built-in models have the same #view'() {
        given:
        def scenarios = BuiltIns.names().collectMany { BuiltIns.presets(it) } + (1..COUNT.intdiv(4)).collect { seed ->
            new NaturalHistory(seed).with { ModelSource.scenario(lines, values, start) }.derive().name("$seed").build()
        }

        when:
        def answers = both(scenarios, 'VIEW', ".view=$view")

        then:
        answers.count { it.page.sheets?.contains('R0') } > 0.9 * scenarios.size()
        answers.collectMany { answer -> ['sheets', 'messages'].collectMany { gaps(answer.page[it], answer.jvm[it]) }.collect { [answer.name, it] } } == []

        where:
        view << ['series', 'phase', 'statistics']
    }

    def 'formulas at their edges, chance, dates and copied scripts are the same: #subject'() {
        given:
        def scenarios = scenarios('''
            model {
                dX = tanh(100*(t - 10)) + sinh(1e-9*t)*1e9 + floor(log10(k)) + round(-2.5*one) + (t % 3 < 1 || !(X > 5) ? 1 : 0)
                Y = tanh(100*(t - 10))*log10(k); output Y
                params k: 1000, one: 1, a: 0.1 + 0.2, b: 1/3, c: 1e-300; initial X: a + b + c
            }
            scenario('edges') { time 0..20, start: '2024-02-20' }
            model { cases = flow(S >> I, beta*S*I/N); flow I >> R, gamma*I; params beta: 0.3, gamma: 0.1; initial S: 297, I: 3; time 0..60, step: 5 }
            scenario('fixed') { solver 'rk4', dt: 0.5; params beta: linear(0: 0.3, 30: 0.1) }
            scenario('exact') { stochastic runs: 20, seed: 7; when(I > 20) { beta *= 0.5 } }
            scenario('thinned') { stochastic runs: 20, seed: -3; params beta: linear(0: 0.4, 50: 0.1) }
            scenario('binomial') { stochastic runs: 20, seed: 1, method: 'binomial', dt: 0.25; initial S: 1e7, I: 500 }
            model {
                flow S >> E, 0.5*S*(I + W)/N*noise(0.2); flow E >> I, stay: erlang(mean: 2, stages: 3); flow I >> R, stay: exactly(4)
                flow I >> none, 0.05*I; dW = 0.1*I - W + 0.1*W*whiteNoise(1); continuous W; initial S: 2970, I: 30; time 0..20, step: 5
            }
            scenario('noisy') { stochastic runs: 5, seed: 1, method: 'binomial', dt: 0.25; at(7) { move I >> R, 0.5*I } }
            scenario('diffusion') { stochastic runs: 5, seed: 1, method: 'diffusion', dt: 0.25 }
            model { flow S >> I, 0.002*S*W; flow I >> R, stay: exactly(4); dW = I - W; continuous W; initial S: 297, I: 3; time 0..20, step: 5 }
            scenario('hybrid') { stochastic runs: 5, seed: 1 }
            model { c = binomial(S, 1 - 0.98**I); S[t + 1] = S - c; I[t + 1] = c; X[t + 1] = normal(X, 1) + poisson(I); initial S: 99, I: 2; time 0..9 }
            scenario('steps') { stochastic runs: 20, seed: 1 }
            scenario('map') {}''')

        when:
        def answers = both(scenarios, subject, '')

        then:
        answers.every { it.page.content }
        answers.findAll { subject == 'CSV' ? rowsDiffer(it, 1e-8) : it.page != it.jvm } == []

        where:
        subject << ['CSV', 'SCRIPT']
    }

    private static Recipe recipe(int seed) {
        (seed % 4 ? RandomModels : TimedModels).of(seed)
    }

    private static boolean canBeSent(Scenario scenario) {
        try {
            PageFormat.write(data([scenario]))
        } catch (SirException refusal) {
            assert refusal.message.contains("the script's function")
            false
        }
    }

    private static PageData data(List<Scenario> scenarios) {
        new PageData(new Exploration('', '', scenarios.collect { new Exploration.Preset(it.name(), '', Inputs.of(it), []) }, false, [], [], Style.PLAIN), [:])
    }

    private List<Map> both(List<Scenario> scenarios, String subject, String address) {
        def data = data(scenarios)
        def engine = new Engine(data, String::length)
        def requests = scenarios.collect { new Request(subject as Request.Subject, 800, 400, ExplorerState.parse(address).with(ExplorerState.CHOICE, it.name())) }
        def answers = browser.executeAsyncScript(ASKING, Page.packed(PageFormat.write(data)), requests*.text())
        assert answers.size() == requests.size(), answers
        [scenarios, requests, answers].transpose().collect { scenario, request, answer ->
            [name: scenario.name(), jvm: engine.answer(request), page: answer.collate(2).collectEntries()]
        }
    }

    /** Numbers are compared on the scale of their column. */
    private static boolean rowsDiffer(Map answer, double tolerance) {
        def (page, jvm) = [answer.page, answer.jvm].collect { it.content?.readLines()*.split(',', -1)*.toList()?.transpose() }
        page*.size() != jvm*.size() || (jvm && [page, jvm].transpose().any { ours, theirs ->
            double scale = theirs.collect { it.isDouble() ? it.toDouble().abs() : 0 }.max()
            [ours, theirs].transpose().any { a, b -> a != b && !(a.isDouble() && b.isDouble() && (a.toDouble() - b.toDouble()).abs() <= tolerance * scale + 1e-12) }
        })
    }

    /** The words must be the same. A number may differ in its last digit, and one that is all but 0 may be another such. */
    private static List gaps(String page, String jvm) {
        if (page?.replaceAll(NUMBER, '#') != jvm?.replaceAll(NUMBER, '#')) {
            return [[page, jvm]]
        }
        [page, jvm].collect { (it ?: '').findAll(NUMBER).collect { number(it) } }.transpose().findAll { a, b -> (a - b).abs() > 2e-3 * b.abs() + 1e-9 }
    }
}
