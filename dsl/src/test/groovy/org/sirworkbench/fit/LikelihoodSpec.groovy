package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

/** Values that are not closed forms are SciPy's: scipy.stats for densities and quantiles, Nelder-Mead for optima. */
class LikelihoodSpec extends ScriptSpecification {
    static final List<Integer> Y = [112, 45, 91, 30, 58, 14, 37, 9, 0, 12]
    static final double MEAN = 40.8
    static final double SQUARES = Y.sum { (it - MEAN)**2 }
    static final String DATA = "def counts = data(time: 1..10, y: $Y)\n"
    static final String LEVEL = DATA + 'model { arrivals = flow(none >> X, m); params m: 5; initial X: 0 }; def base = scenario { }\n'
    static final String DECAY = DATA + 'model { flow X >> none, r*X; params r: 1; initial X: 10 }; def base = scenario { }\n'

    def 'a negative binomial of size #size has the sample mean as its estimate, and SciPy\'s likelihood'() {
        when:
        def (mean, likelihood) = numbers(LEVEL + """def f = fit(base, counts) { estimate m: 1..500; observe y: negBinomial(mean: arrivals, size: $size) }
            println f.estimates.m; println f.logLikelihood""")

        then:
        near(mean, MEAN, 1e-3)
        near(likelihood, expected, 1e-7)

        where:
        size | expected
        0.05 | -60.4399603720
        1    | -47.2083807085
        30   | -100.9128860831
        1e6  | -178.8154280267
        1e9  | -178.8213391819
    }

    def 'a decay observed as #family has SciPy\'s optimum'() {
        when:
        def found = numbers(DECAY + """def f = fit(base, counts) { estimate X: 1..1000, r: 0.01..2, k: 0.01..100; observe y: $family }
            [f.estimates.X, f.estimates.r, f.estimates.k, f.logLikelihood, f.aic].each { println it }""")

        then:
        near(found[0..2], estimates, 1e-3)
        near(found[3..4], [likelihood, 6 - 2 * likelihood], 1e-7)

        where:
        family                          | estimates                       | likelihood
        'negBinomial(mean: X, size: k)' | [152.30027, 0.297308, 2.491145] | -42.9632956252
        'normal(mean: X, sd: 5 + k*X)'  | [137.48476, 0.272488, 0.340085] | -42.2297068790
    }

    def 'a normal with a known sd has the sample mean, and the interval of 1.96 standard errors'() {
        given:
        double half = 1.959964 * 30 / Math.sqrt(10)

        when:
        def found = numbers(LEVEL + '''def f = fit(base, counts) { estimate m: 1..500; observe y: normal(mean: arrivals, sd: 30) }
            [f.logLikelihood, f.estimates.m, f.interval('m').lower, f.interval('m').upper].each { println it }''')

        then:
        near(found[0], -5 * Math.log(2 * Math.PI * 900) - SQUARES / 1800, 1e-7)
        near(found[1..3], [MEAN, MEAN - half, MEAN + half], 1e-3)
    }

    def '#family estimates the variance as the mean square, and counts it in the AIC'() {
        given:
        double likelihood = -5 * (Math.log(2 * Math.PI * SQUARES / 10) + 1)
        // The profile likelihood ratio is n log(1 + n d²/SS), at a distance d from the mean.
        double half = Math.sqrt(SQUARES / 10 * Math.expm1(3.841459 / 10))

        when:
        def found = numbers(LEVEL + """def f = fit(base, counts) { estimate $unknowns; observe y: $family }
            [f.logLikelihood, f.aic, f.estimates.m, f.interval('m').lower, f.interval('m').upper].each { println it }""")

        then:
        near(found[0..1], [likelihood, 4 - 2 * likelihood], 1e-7)
        near(found[2..4], [MEAN, MEAN - half, MEAN + half], 2e-3)

        where:
        family                          | unknowns
        'normal(mean: arrivals, sd: s)' | 'm: 1..500, s: 1..500'
        'leastSquares(arrivals)'        | 'm: 1..500'
    }

    def 'two series add their likelihoods, and a missing cell adds nothing'() {
        expect: 'a Poisson count of 2 and a normal value of 2 both peak at a mean of 2'
        near(numbers(LEVEL + '''def two = data(time: 1..2, a: [2, null], b: [null, 2])
            def f = fit(base, two) { estimate m: 0.1..50; observe a: poisson(mean: arrivals); observe b: normal(mean: arrivals, sd: 3) }
            println f.logLikelihood'''), Math.log(2) - 2 - Math.log(2 * Math.PI * 9) / 2)
    }

    def 'the band of #family holds the middle 95% of observations'() {
        when:
        def (lower, upper) = numbers(LEVEL + """def f = fit(base, counts) { estimate m: 1..500; observe y: $family }
            ['lower', 'upper'].each { println f.table[it].sum()/10 }""")

        then: 'the ends come from draws, and those of a 94% or 96% band would be further off'
        Math.abs(lower - from) < within
        Math.abs(upper - to) < within

        where:
        family                                 | from                                  | to                                    | within
        'poisson(mean: arrivals)'              | 29                                    | 54                                    | 0.5
        'negBinomial(mean: arrivals, size: 4)' | 10                                    | 92                                    | 1.2
        'normal(mean: arrivals, sd: 10)'       | MEAN - 19.6                           | MEAN + 19.6                           | 0.4
        'leastSquares(arrivals)'               | MEAN - 1.96 * Math.sqrt(SQUARES / 10) | MEAN + 1.96 * Math.sqrt(SQUARES / 10) | 1.4
    }

    def 'a band follows the fitted curve, and residuals are in standard deviations'() {
        given:
        def curve = (1..10).collect { Math.exp(-0.272488 * it) * 137.48476 }
        def sds = curve.collect { 5 + 0.340085 * it }

        when:
        def (fitted, lower, upper, residual) = numbers(DECAY + '''def f = fit(base, counts) { estimate X: 1..1000, r: 0.01..2, k: 0.01..100; observe y: normal(mean: X, sd: 5 + k*X) }
            ['fitted', 'lower', 'upper', 'residual'].each { f.table[it].each { println it } }''').collate(10)

        then:
        near(fitted, curve, 1e-3)
        near((0..9).collect { (curve[it] - lower[it]) / sds[it] }, [1.96] * 10, 0.08)
        near((0..9).collect { (upper[it] - curve[it]) / sds[it] }, [1.96] * 10, 0.08)
        (0..9).every { Math.abs(residual[it] - (Y[it] - curve[it]) / sds[it]) < 2e-3 }
    }

    def 'a posterior band adds the uncertainty of the mean to the noise'() {
        given: 'a flat prior and two observations with sd 10, so that a third has variance 100 + 50'
        double half = 1.96 * Math.sqrt(150)

        when:
        numbers(LEVEL + '''def p = posterior(base, data(time: 1..2, y: [95, 105]), chains: 4, draws: 2000, seed: 1) {
                prior m: uniform(1, 200); observe y: normal(mean: arrivals, sd: 10)
            }
            report('Band', to: 'band.html') { plot p, kind: 'fit' }''')
        def rows = new String((folder.resolve('band.html').text =~ /data:text\/csv[^,]*,([^"]+)/)[0][1].decodeBase64()).readLines()*.tokenize(',')
        def column = { name -> rows.tail().collect { it[rows[0].indexOf(name)].toDouble() } }

        then: 'the noise alone would give 19.6 on each side, not 24'
        near(column('fitted'), [100, 100], 0.01)
        near(column('upper').collect { it - 100 } + column('lower').collect { 100 - it }, [half] * 4, 0.08)
    }
}
