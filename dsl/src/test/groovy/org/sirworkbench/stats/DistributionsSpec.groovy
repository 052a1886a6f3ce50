package org.sirworkbench.stats

import org.sirworkbench.ScriptSpecification

/** The quantiles are SciPy's, at 0.1, 0.5 and 0.9. */
class DistributionsSpec extends ScriptSpecification {
    static final String CONSTANT = 'model { dX = k; params k: 1; initial X: 0; time 0..1 }; def base = scenario { }\n'
    static final List CASES = [
        ['uniform(2, 5)', [2.3, 3.5, 4.7]],
        ['logUniform(1, 100)', [1.58489, 10, 63.09573]],
        ['normal(10, 2)', [7.4369, 10, 12.5631]],
        ['normal(1, 2, min: 0, max: 3)', [0.29279, 1.37794, 2.59944]],
        ['exponential(0.25)', [0.42144, 2.77259, 9.21034]],
        ['logNormal(meanlog: 1, sdlog: 0.5)', [1.43222, 2.71828, 5.15917]],
        ['gammaDist(shape: 3, rate: 2)', [0.55103, 1.33703, 2.66116]],
        ['gammaDist(shape: 3, rate: 2, min: 1)', [1.12562, 1.70364, 2.9387]],
        ['betaDist(2, 5)', [0.0926, 0.26445, 0.51032]],
    ]

    def 'a Latin hypercube of #distribution has one run on each side of each quantile'() {
        when:
        def found = numbers(CONSTANT + """def sorted = sweep(base, samples: 100, seed: 1) { vary k: $distribution; measure x: last('X') }['x'].toSorted()
            [9, 10, 49, 50, 89, 90].each { println sorted[it] }""")

        then:
        found.size() == 6
        [found.collate(2), quantiles].transpose().every { pair, quantile -> pair[0] < quantile && quantile < pair[1] }

        where:
        [distribution, quantiles] << CASES
    }

    def 'data that say nothing of an unknown give back its prior #distribution'() {
        when:
        def found = numbers(CONSTANT + """def p = posterior(base, data(time: [1], y: [0]), chains: 2, draws: 5000, seed: 1) {
                prior k: $distribution; observe y: normal(mean: X, sd: 1e6)
            }
            def draws = p.table['k']
            ${quantiles}.each { quantile -> println draws.count { it < quantile }/draws.size() }""")

        then: 'some 2000 effective draws place a share to about 0.01'
        found.size() == 3
        [found, [0.1, 0.5, 0.9]].transpose().every { share, expected -> Math.abs(share - expected) < 0.04 }

        where:
        [distribution, quantiles] << CASES
    }

    def 'the impossible #distribution is refused at its line'() {
        expect:
        refusal(CONSTANT + "println sweep(base, samples: 10, seed: 1) { vary k: $distribution; measure x: last('X') }.size()").startsWith('test.sir:2:')

        where:
        distribution << ['uniform(5, 2)', 'logUniform(0, 1)', 'normal(1, -1)', 'normal(0, 1, min: 3, max: 2)', 'uniform(0, 1, min: 2)', 'exponential(0)',
                         'gammaDist(shape: 0, rate: 1)', 'betaDist(1, -1)']
    }
}
