package org.sirworkbench.run

import org.sirworkbench.ScriptSpecification

/** Models large enough for the sparse method, for merged steps, and for values that are not followed until reached. */
class LargeModelsSpec extends ScriptSpecification {
    static final ALONG = 'flow I[k] >> I[k + 1], 100*I[k]; flow I[k + 1] >> I[k], 100*I[k + 1]'
    static final SHAPES = [
        line: ['k: 1..64', 'I[k]', ALONG],
        ring: ['k: ring(1..64)', '(0.9*I[k] + 0.1*sum(I)/N)', "$ALONG; N = sum(S) + sum(I) + sum(R)"],
        grid: ['x: 1..8, y: 1..8', 'I[k]', ALONG.replace('k + 1', 'x + 1, y') + '; ' + ALONG.replace('k + 1', 'x, y + 1')],
    ]

    def "patches in a #shape with fast travel agree with SciPy's Radau under #method"() {
        given:
        def (strata, force, rest) = SHAPES[shape]
        def text = "model { strata $strata; flow S[k] >> I[k], 0.3*S[k]*$force; ends[k] = flow I[k] >> R[k], 0.1*I[k]; $rest }"
        def (seed, middle, end) = shape == 'grid' ? ['[1: 0.01]', '4,8', '8,8'] : ['0.01', '32', '64']

        expect:
        near(numbers((shape == 'grid' ? text.replace('[k]', '[x, y]') : text) + """
            def s = scenario { initial S: 1, I: [1: $seed]; time 0..100; solver '$method' }
            [s.last('S'), s.value('I[$middle]', 3.3), s.last('R[$end]'), s.total('ends')/s.last('R')].each { println it }
            """), radau + 1, 1e-6)

        where:
        shape  | method  || radau
        'line' | 'auto'  || [3.9310517352770247, 0.00028380517994788703, 0.9299159988863392]
        'ring' | 'stiff' || [3.931253680636229, 0.00027957695983834414, 0.9300350358347388]
        'grid' | 'auto'  || [3.931029581399906, 0.00030228207972624716, 0.9299917278734254]
    }

    def 'rows keep their digits where travel holds back the steps of the explicit method'() {
        when: 'the slowest mode of a line decays at a known rate'
        int n = 60
        def worst = numbers("""
            model { strata k: 1..$n; dX[k] = 5*(X[k - 1] - 2*X[k] + X[k + 1]) + g*X[k] }
            def mode = { Math.sin(Math.PI*it/($n + 1)) }
            def s = scenario {
                params g: 10*(1 - Math.cos(Math.PI/($n + 1))) - 0.1
                initial X: (1..$n).collectEntries { [it, mode(it)] }
                time 0..100, step: 0.05
            }
            println((0..2000).collect { Math.abs(s['X[2]'][it]/mode(2)/Math.exp(-0.005*it) - 1) }.max())
            """)

        then:
        worst[0] < 1e-7
    }

    def 'and so they do in a few patches, beside a method that is stable at any step'() {
        when:
        def worst = numbers('''
            model {
                strata k: 1..10
                flow S[k] >> I[k], 0.3*S[k]*I[k]; flow I[k] >> R[k], 0.1*I[k]; flow I[k] >> I[k + 1], m*I[k]; flow I[k] >> I[k - 1], m*I[k]
            }
            for (rate in [1, 3, 5]) {
                def s = scenario { params m: rate; initial S: 1, I: [1: 0.01]; time 0..100, step: 0.1 }
                def (ours, stable) = [s, scenario(from: s) { solver 'stiff', rtol: 1e-11 }].collect { it['I[3]'] }
                println((1..1000).collect { Math.abs(ours[it]/stable[it] - 1) }.max())
            }
            ''')

        then:
        worst.max() < 1e-7
    }

    def 'a value too small to be followed at first, which then grows by itself, is right all the same'() {
        given: 'the last patch holds the Poisson probability of 119 when the border closes, and then grows logistically'
        double seed = (1..119).inject(Math.exp(-20)) { p, k -> p * 20 / k }

        expect:
        near(numbers('''
            model { strata k: 1..120; dX[k] = t < 20 ? X[k - 1] - X[k] : X[k]*(1 - X[k]) }
            println scenario { initial X: [1: 1]; time 0..135 }.last('X[120]')
            '''), [1 / (1 + Math.exp(-115) / seed)], 1e-5)
    }

    def 'a wave that grows from such a value comes on time, though it is over early in the run'() {
        given: 'patch 59 holds the Poisson probability of 58 when the border closes, and its infected then grow at 0.3'
        double seed = (1..58).inject(Math.exp(-1)) { p, k -> p / k }

        expect:
        near(numbers('''
            model {
                strata k: 1..60
                flow S[k] >> I[k], 0.5*S[k]*I[k]/1000; flow I[k] >> R[k], 0.2*I[k]; flow I[k] >> I[k + 1], (t < 0.001 ? 1000 : 0)*I[k]
            }
            println scenario { initial S: 1000, I: [1: 1]; time 0..10000; solver 'bdf' }.value('I[59]', 570)
            '''), [seed * Math.exp(0.3 * 570)], 1e-5)
    }

    def 'a value is warned of only before it is followed: #question, with #solver'() {
        when:
        def result = run("model { strata k: 1..120; dX[k] = X[k - 1] - X[k] }\nprintln scenario { initial X: [1: 1]; time 0..40; $solver }.$question")

        then:
        result.err.contains('has not yet reached') == (exact == null)
        exact == null || near(result.out.trim(), exact, 1e-5)

        where:
        question            | solver                   || exact
        "value('X[41]', 1)" | ''                       || null
        "value('X[41]', 1)" | "solver 'auto', atol: 0" || Math.exp(-1) / 8.159152832478977e47
        "peak('X[120]')"    | ''                       || null
        "last('X[2]')"      | ''                       || 40 * Math.exp(-40)
    }

    def 'merged steps keep the digits of small values, of peaks and of a kink, under #method'() {
        given: 'stage k holds the Poisson probability of k - 1, and the tank fills until the first stage falls to a half'
        def poisson = { int k, double t -> (1..k).inject(Math.exp(-t)) { p, j -> p * t / j } }

        expect:
        near(numbers("""
            model { strata k: 1..210; dX[k] = X[k - 1] - X[k]; dTank = max(0, X[1] - 0.5) }
            def s = scenario { initial X: [1: 1]; time 0..60; solver '$method' }
            [s.value('X[31]', 7.7), s.last('X[1]'), s.peak('X[41]').value, s.value('Tank', 0.69), s.value('Tank', 0.7)].each { println it }
            """), [poisson(30, 7.7), Math.exp(-60), poisson(40, 40), 1 - Math.exp(-0.69) - 0.345, (1 - Math.log(2)) / 2], 1e-5)

        where:
        method << ['auto', 'bdf']
    }

    def 'a stiff model of 2,000 compartments is solved once, however many questions it is asked'() {
        when: 'a mode of the ring decays at a known rate'
        def (first, peak, half, again) = numbers('''
            model { strata k: ring(1..2000); dX[k] = 1e5*(X[k - 1] - 2*X[k] + X[k + 1]) }
            def s = scenario { initial X: (1..2000).collectEntries { [it, 2 + Math.cos(Math.PI*it/1000)] }; time 0..3 }
            def first = s.last('X[2000]')
            def step = { s.simulation.trajectory().stepAt(1) }
            def kept = step()
            [first, s.peak('X[1000]').value, s.duration('X[2000]', above: 2.5), step().is(kept) ? 0 : 1].each { println it }
            ''')
        double rate = 2e5 * (1 - Math.cos(Math.PI / 1000))

        then:
        near([first, peak, half], [2 + Math.exp(-3 * rate), 2 - Math.exp(-3 * rate), Math.log(2) / rate], 1e-6)
        again == 0
    }
}
