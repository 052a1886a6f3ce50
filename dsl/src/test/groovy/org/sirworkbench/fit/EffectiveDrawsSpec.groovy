package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

/** The diagnostics of a posterior, held against its draws. The posterior is gamma, with shape 27 and rate 6. */
class EffectiveDrawsSpec extends ScriptSpecification {
    def 'ess says how far the mean of the draws strays from the true mean'() {
        given: 'the means of 400 batches, whose mean square error is known to about 7%'
        def (ess, rhat, draws) = sample(4, 20_000)
        double error = draws.collate(200).collect { (it.average() - 27 / 6)**2 }.average()

        expect:
        near(ess, 400 * (27 / 36) / error, 0.2)
        near(rhat, 1, 0.005)
    }

    def 'too few effective draws are one warning, with a row for each unknown'() {
        when:
        def warned = run(script(2, 100).replace('mean: arrivals)', 'mean: arrivals); derive twice: 2*k') + "println p.ess('k')").err

        then:
        warned.count('warning:') == 1
        warned.contains('effective sample size')
        warned =~ /R-hat +bulk +tail\s+k +[\d.]+ +\d+ +\d+\s+twice /
    }

    def 'the draws depend on the seed, and not on the threads'() {
        given:
        def draws = { String threads -> numbers(script(3, 101) + "println p.table['k'].join('\\n')", '--threads', threads) }

        expect:
        draws('1').size() == 303
        draws('1') == draws('3')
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
}
