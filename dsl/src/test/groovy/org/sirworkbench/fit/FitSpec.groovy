package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

class FitSpec extends ScriptSpecification {
    /** Counts of a constant rate, whose likelihood and posterior are known. */
    static final String ARRIVALS = '''model { arrivals = flow(none >> X, k); params k: 40; initial X: 0 }
        def base = scenario { }
        def counts = data(time: 1..5, n: [3, 7, 4, 6, 5])
        '''

    def 'a Poisson rate has its closed-form estimate, likelihood and interval'() {
        given:
        def score = { double k -> [3, 7, 4, 6, 5].sum { n -> n * Math.log(k) - k - (1..n).sum { Math.log(it) } } }

        when:
        def (k, best, aic, lower, upper) = numbers(ARRIVALS + '''def f = fit(base, counts) { estimate k: 0.01..100; observe n: poisson(mean: arrivals) }
            [f.estimates.k, f.logLikelihood, f.aic, f.interval('k').lower, f.interval('k').upper].each { println it }''')

        then:
        near([k, best, aic], [5, score(5), 2 - 2 * score(5)], 1e-4)
        lower < 5 && upper > 5
        near([best - score(lower), best - score(upper)], [1.9207, 1.9207], 5e-3)
    }

    def 'its posterior is the conjugate gamma'() {
        expect:
        near(numbers(ARRIVALS + '''def p = posterior(base, counts, chains: 4, draws: 3000, seed: 1) { prior k: gammaDist(shape: 2, rate: 1); observe n: poisson(mean: arrivals) }
            println p.mean('k'); println p.quantile('k', 0.975); println p.rhat('k')'''), [27 / 6, 76.192 / 12, 1], 0.02)
    }

    def 'the boarding-school fit reaches the optimum that R finds, from a poor start'() {
        expect:
        near(numbers(SIR + '''def s = scenario { params beta: 0.11, gamma: 4; initial S: 762 }
            def flu = data(time: 1..14, n: [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4])
            fit(s, flu) { estimate beta: 0.1..10, gamma: 0.01..5; observe n: leastSquares(I) }.estimates.values().each { println it }'''), [1.66928, 0.44347], 2e-4)
    }

    def 'intervals cover the truth about 95% of the time'() {
        given:
        def random = new Random(1)
        // Weekly incidence by small Euler steps, and Poisson counts by summing waits.
        double s = 999
        double i = 1
        def expected = (1..14).collect {
            double before = s
            20_000.times {
                double infections = 0.3d * s * i / 1000 * 7 / 20_000
                s -= infections
                i += infections - 0.1d * i * 7 / 20_000
            }
            0.6d * (before - s)
        }
        def sets = (1..150).collect { expected.collect { mean -> random.doubles(600).toArray().inject([0d]) { sums, u -> sums << sums.last() - Math.log(u) }.count { it < mean } - 1 } }

        when:
        def covered = numbers(SIR + """def base = scenario { params beta: 1 }
            '${sets*.join(' ').join(';')}'.split(';').each { counts ->
                def f = fit(base, data(time: (1..14).collect { 7*it }, n: counts.split(' ')*.toInteger())) { estimate beta: 0.05..2, rho: 0..1; observe n: poisson(mean: rho*infections) }
                [beta: 0.3, rho: 0.6].each { name, truth -> println f.interval(name).with { lower < truth && truth < upper } ? 1 : 0 }
            }""")

        then:
        covered.size() == 300
        covered.sum() / 300 > 0.91
        covered.sum() / 300 < 0.985
    }

    def 'it warns when the data count in weeks and the model in days'() {
        expect:
        run(ARRIVALS + 'println fit(base, data(week: 1..3, n: [4, 5, 6])) { estimate k: 1..9; observe n: poisson(mean: arrivals) }.estimates')
                .err.contains('the model counts in days')
    }

    def 'a sweep over a posterior makes one run for each draw'() {
        when:
        def found = numbers(ARRIVALS + '''def post = posterior(base, counts, chains: 2, draws: 200, seed: 1) { prior k: exponential(0.1); observe n: poisson(mean: arrivals) }
            def ahead = sweep(scenario(from: post.scenario) { time 0..50 }) { vary post; measure all: total('arrivals') }
            [ahead.size(), ahead['all'].sum()/400, 50*post.mean('k')].each { println it }''')

        then:
        found[0] == 400
        near(found[1], found[2])
    }

    def 'it warns of #what'() {
        expect:
        run(ARRIVALS + "println fit(base, counts) { estimate $unknowns; observe n: poisson(mean: $mean) }.estimates").err.contains(message)

        where:
        what                        | unknowns               | mean           | message
        'an estimate on its bound'  | 'k: 6..100'            | 'arrivals'     | 'on its bound'
        'two that cannot be parted' | 'k: 1..100, rho: 0..1' | 'rho*arrivals' | 'cannot tell'
    }
}
