package org.sirworkbench.fit

import org.sirworkbench.ScriptSpecification

/** Likelihoods that mislead a climb. The counts are simulated. -Dseeds=50 tries more seeds. */
class SearchSpec extends ScriptSpecification {
    static final int SEEDS = System.getProperty('seeds', '1').toInteger()
    static final List<Integer> ONE_CHANGE = [1, 5, 1, 2, 12, 13, 14, 11, 12, 22, 11, 21, 31, 54, 44, 91, 44, 122, 147, 131, 70, 94, 172, 101, 288, 119, 281, 207, 363,
        145, 613, 271, 656, 775, 604, 655, 641, 561, 185, 518, 320, 541, 284, 158, 792, 267, 212, 222, 220, 413, 222, 159, 422, 451,
        226, 289, 156, 153, 113, 133, 233, 36, 140, 225, 153, 227, 163, 140, 210, 94, 140, 191, 135, 136, 169, 159, 91, 114, 62, 85,
        84, 63, 80, 123, 94, 45, 74, 79, 90, 63, 12, 83, 91, 43, 39, 72, 47, 90, 31, 43]
    static final List<Integer> TWO_CHANGES = [5, 2, 4, 6, 7, 6, 9, 12, 9, 11, 19, 5, 21, 11, 16, 16, 13, 21, 16, 14, 18, 70, 58, 31, 48, 34, 45, 94, 73, 97, 68, 123, 113,
        149, 82, 261, 107, 149, 183, 88, 193, 153, 254, 130, 181, 190, 112, 287, 241, 171, 136, 193, 393, 161, 119, 184, 237, 202,
        171, 166, 194, 189, 136, 113, 158, 150, 185, 149, 52, 176, 96, 189, 82, 129, 122, 95, 141, 101, 71, 140, 155, 102, 135, 44,
        108, 149, 80, 155, 142, 103, 169, 88, 76, 84, 38, 105, 115, 29, 54, 79]
    static final String MEASLES = '''model { flow S >> I, b*S*I/30000; cases = flow(I >> R, 2*I); params eta: 0.5, b: 4; initial S: eta*30000, I: 1 }
        def rows = data(time: 1..40, y: [1, 0, 0, 0, 1, 1, 6, 3, 0, 7, 35, 35, 7, 75, 20, 15, 8, 21, 9, 13, 16, 20, 8, 8, 3, 0, 0, 0, 2] + [0]*11)
        def f = fit(scenario { time 0..40 }, rows) {
            estimate b: 1..200, eta: 0.005..1, rho: 0.001..1, k: 0.1..100
            observe y: negBinomial(mean: rho*cases, size: k)
            derive reproduction: b*eta/2
        }
        '''

    def 'with the dates #dates unknown, each seed reaches the peak that SciPy\'s differential evolution finds'() {
        when:
        def result = run("""model { infections = flow(S >> E, Re/4*S*I/1e6); flow E >> I, E/3; flow I >> none, I/4; params I0: 20; initial S: 1e6 - 2*I0, E: I0, I: I0 }
            def s = scenario { params R0: 2, ${dates.collect { "R$it: 1, d$it: ${30 * it}" }.join(', ')}, Re: steps(0: R0, ${dates.collect { "d$it: R$it" }.join(', ')}) }
            (1..$SEEDS).each { seed ->
                println fit(s, data(day: 1..100, y: $counts), seed: seed) {
                    estimate R0: 0.2..5, ${dates.collect { "R$it: 0.2..5, d$it: 1..99" }.join(', ')}, I0: 1..1000, k: 0.5..200
                    observe y: negBinomial(mean: 0.3*infections, size: k)
                }.logLikelihood
            }""")

        then:
        near(result.out.readLines()*.toDouble(), [peak] * SEEDS, 2e-6)
        result.err.empty

        where:
        dates  | counts      | peak
        [1]    | ONE_CHANGE  | -523.971398
        [1, 2] | TWO_CHANGES | -463.032642
    }

    def 'profiles follow a curved ridge to the ends that SciPy\'s Nelder-Mead and brentq find'() {
        expect:
        near(numbers(MEASLES + "[f.logLikelihood, f.interval('eta').lower, f.interval('eta').upper, f.interval('reproduction').lower, f.interval('reproduction').upper].each { println it }"),
                [-80.799628, 0.156851, 1, 1.190747, 1.282223], 2e-4)
    }

    def 'a posterior shares its draws between two peaks'() {
        expect: 'the prior at 2 is e times that at -2'
        near(numbers('''model { dX = 0; initial X: 0 }
            def p = posterior(scenario { }, data(time: [1], y: [4]), seed: 1) { prior a: normal(1, 2); observe y: normal(mean: a*a, sd: 0.1) }
            println p.table['a'].count { it > 0 }/8000'''), Math.E / (1 + Math.E), 0.04)
    }

    def 'an interval spans two peaks that are equally high'() {
        expect: 'the mean is a², and four values of 4 with an sd of 1 put it within 0.98 of 4'
        near(numbers('''model { dX = 0; initial X: 0 }
            def f = fit(scenario { }, data(time: 1..4, y: [4]*4)) { estimate a: -5..5; observe y: normal(mean: a*a, sd: 1) }
            println f.interval('a').lower; println f.interval('a').upper'''), [-Math.sqrt(4.979982), Math.sqrt(4.979982)], 1e-4)
    }
}
