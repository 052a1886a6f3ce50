package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

/** The diagnostics of a posterior, worked out again from its draws. The posterior is gamma, with shape 27 and rate 6. */
class EffectiveDrawsSpec extends ScriptSpecification {
    def 'ess and rhat agree with the autocovariances of the split chains'() {
        given: 'the estimator of the Stan reference manual, which uses autocovariances where ours uses variograms'
        def (ess, rhat, draws) = sample(4, 2000)
        List<double[]> halves = draws.collate(1000).collect { it as double[] }
        double within = halves.sum { autocovariance(it, 0) } / 8 * 1000 / 999
        double pooled = within * 999 / 1000 + autocovariance(halves*.average() as double[], 0) * 8 / 7
        def correlation = { int lag -> 1 - (within - halves.sum { autocovariance(it, lag) } / 8) / pooled }
        def pairs = (0..40).collect { correlation(2 * it) + correlation(2 * it + 1) }.takeWhile { it > 0 }
        double time = 2 * pairs.indices.sum { pairs[0..it].min() } - 1

        expect:
        near(rhat, Math.sqrt(pooled / within), 1e-9)
        near(ess, 8000 / time, 0.03)
    }

    def 'ess says how far the mean of the draws strays from the true mean'() {
        given: 'the means of 400 batches, whose mean square error is known to about 7%'
        def (ess, rhat, draws) = sample(4, 20_000)
        double error = draws.collate(200).collect { (it.average() - 27 / 6)**2 }.average()

        expect:
        near(ess, 400 * (27 / 36) / error, 0.2)
        near(rhat, 1, 0.005)
    }

    def 'too few effective draws are a warning'() {
        expect:
        run(script(2, 100) + "println p.ess('k')").err.contains('effective sample size')
    }

    private List sample(int chains, int draws) {
        def found = numbers(script(chains, draws) + "println p.ess('k'); println p.rhat('k'); println p.table['k'].join('\\n')")
        assert found.size() == 2 + chains * draws
        [found[0], found[1], found.drop(2)]
    }

    private static String script(int chains, int draws) {
        """model { arrivals = flow(none >> X, k); params k: 40; initial X: 0 }
        def p = posterior(scenario { }, data(time: 1..5, n: [3, 7, 4, 6, 5]), chains: $chains, draws: $draws, seed: 1) {
            prior k: gammaDist(shape: 2, rate: 1); observe n: poisson(mean: arrivals)
        }
        """
    }

    private static double autocovariance(double[] values, int lag) {
        double mean = values.average()
        double sum = 0
        for (int i = lag; i < values.length; i++) {
            sum += (values[i] - mean) * (values[i - lag] - mean)
        }
        sum / values.length
    }
}
