package org.sirworkbench.fit

import groovy.transform.CompileStatic
import org.hipparchus.distribution.continuous.ChiSquaredDistribution
import org.sirworkbench.ScriptSpecification

/**
 * Simulation-based calibration (Talts et al. 2018): if values are drawn from the prior and data from them, the rank of
 * each value among its posterior's draws is uniform. -Doutbreaks=2000 runs more.
 */
class CalibrationSpec extends ScriptSpecification {
    static final int OUTBREAKS = System.getProperty('outbreaks', '60').toInteger()
    static final int BINS = OUTBREAKS < 400 ? 5 : 20

    def 'ranks of the true values are uniform, and 95% intervals cover them'() {
        given:
        def random = new Random(1)
        def truths = (1..OUTBREAKS).collect { [0.2 + 0.4 * random.nextDouble(), 0.1 * Math.exp(0.3 * random.nextGaussian()), 0.02 + 0.3 * random.nextDouble()] }
        file('outbreaks.txt', truths.collect { (it + counts(*it, random)).join(' ') }.join('\n'))

        when:
        def ranks = numbers(SIR + """def s = scenario { }
            new File('${folder.resolve('outbreaks.txt').toString().replace('\\', '/')}').readLines()*.split(' ').eachWithIndex { row, seed ->
                def draws = posterior(s, data(time: (1..12).collect { 5*it }, y: row.drop(3)*.toInteger()), draws: 250, seed: seed) {
                    prior beta: uniform(0.2, 0.6), gamma: logNormal(Math.log(0.1), 0.3), rho: uniform(0.02, 0.32)
                    observe y: poisson(mean: rho*infections)
                }.table
                ['beta', 'gamma', 'rho'].eachWithIndex { name, i -> double truth = row[i].toDouble(); println draws[name].count { it < truth }/1001 }
            }""").collate(3).transpose()
        def scatter = ranks.collect { own -> (0..<BINS).sum { bin -> (own.count { (int) (it * BINS) == bin } - OUTBREAKS / BINS)**2 } * BINS / OUTBREAKS }
        def covered = ranks.collect { own -> own.count { it > 0.025 && it < 0.975 } / OUTBREAKS }
        System.out.println("chi-squared on ${BINS - 1} degrees of freedom: $scatter; covered: $covered")

        then:
        ranks*.size() == [OUTBREAKS] * 3
        scatter.every { it < new ChiSquaredDistribution(BINS - 1).inverseCumulativeProbability(0.999) }
        covered.every { Math.abs(it - 0.95) < 3.3 * Math.sqrt(0.95 * 0.05 / OUTBREAKS) }
    }

    def 'the draws of a fit by least squares give the t distribution of a new observation'() {
        given: 'a mean of 5, s² = 2.5, and the 95% point of t with 4 degrees of freedom'
        double half = 2.131847 * Math.sqrt(2.5 * (1 + 1 / 5))

        expect:
        near(numbers('''model { dX = 0; initial X: 1 }
            def f = fit(scenario { }, data(time: 1..5, y: 3..7)) { estimate m: -100..100; observe y: leastSquares(m) }
            println forecast(f, until: 6, seed: 1).quantile('y', 6, 0.95)'''), 5 + half, 0.04)
    }

    /** Infections in each five days by the midpoint rule, and Poisson counts by summing waits. */
    @CompileStatic
    private static List<Integer> counts(double beta, double gamma, double rho, Random random) {
        double s = 999
        double i = 1
        double h = 0.01
        (1..12).collect {
            double before = s
            for (int step = 0; step < 500; step++) {
                double middleS = s - h / 2 * beta * s * i / 1000
                double middleI = i + h / 2 * (beta * s / 1000 - gamma) * i
                s -= h * beta * middleS * middleI / 1000
                i += h * (beta * middleS / 1000 - gamma) * middleI
            }
            int count = -1
            for (double waited = 0; waited < rho * (before - s); waited -= Math.log(random.nextDouble())) {
                count++
            }
            count
        }
    }
}
