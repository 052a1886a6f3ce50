package org.sirworkbench.stats

import spock.lang.Specification

/** The expected values are from Rhat, ess_bulk and ess_tail of rstan 2.21, which offsets its ranks a little differently. */
class ChainDiagnosticsSpec extends Specification {
    def 'chains that are #what have rstan\'s diagnostics'() {
        given: 'four autoregressive chains from the generator of Park and Miller, the last shifted and scaled'
        long state = 1
        double x = 0
        def chains = (1..4).collect { chain ->
            (1..501).collect {
                state = state * 16_807 % 2_147_483_647
                x = memory * x + state / 2_147_483_647d - 0.5d
                shape(chain == 4 ? x * scale + shift : x)
            } as double[]
        }

        when:
        def found = ChainDiagnostics.of(chains)

        then:
        Math.abs(found.rhat() - rhat) < 1e-3
        Math.abs(found.bulk() / bulk - 1) < 3e-3
        Math.abs(found.tail() / tail - 1) < 1e-3

        where:
        what               | memory | shift | scale | shape                   || rhat     | bulk     | tail
        'independent'      | 0      | 0     | 1     | { v -> v }              || 1.000268 | 1943.805 | 1937.105
        'slow and skewed'  | 0.9    | 0     | 1     | { v -> Math.exp(v) }    || 1.032971 | 111.5412 | 216.8503
        'alternating'      | -0.5   | 0     | 1     | { v -> v }              || 1.000081 | 6400.731 | 2066.637
        'apart'            | 0.5    | 0.3   | 1     | { v -> v }              || 1.108061 | 26.92526 | 53.47519
        'unequally spread' | 0.5    | 0     | 3     | { v -> v }              || 1.174281 | 680.7899 | 31.26429
        'full of ties'     | 0.7    | 0     | 1     | { v -> Math.floor(5 * v) } || 1.008888 | 351.2301 | 749.5931
    }
}
