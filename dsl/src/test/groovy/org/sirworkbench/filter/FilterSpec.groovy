package org.sirworkbench.filter

import org.sirworkbench.ScriptSpecification

/** Exact values are from the forward algorithm on the chain's transition matrix, in SciPy, unless a test says otherwise. */
class FilterSpec extends ScriptSpecification {
    /** Each step, X becomes binomial(X, exp(-mu)) + Poisson(lam). */
    static final String CHAIN = '''model { arrivals = flow(none >> X, lam); flow X >> none, mu*X; params lam: 2.5, mu: 0.4; initial X: 25 }
        def s = scenario { time 0..16; stochastic method: 'binomial', dt: 1, seed: 1 }
        def y = [21, 11, 12, 6, 9, 7, 9, 4, 7, 8, 5, 3, 6, 8, 9, 7]
        def d = data(day: 1..16, y: y)
        '''
    static final String SEEN = 'observe y: poisson(mean: X)'

    static boolean within(actual, expected, double gap) {
        assert [[actual].flatten(), [expected].flatten()].transpose().every { a, b -> Math.abs(a - b) <= gap }, "$actual is not $expected"
        true
    }

    def 'the likelihood, its rows and the filtered states are those of the forward algorithm'() {
        when:
        def result = run(CHAIN + """def there = likelihood(s, d, particles: 1000) { $SEEN }
            def rows = there.table
            [there.logLikelihood, there.se, rows['logLikelihood'].sum(), *rows['logLikelihood'][0, 3], *rows['ess'][0, 3], *there.states['X_mean'][0, 3, 15]].each { println it }
            println likelihood(s, data(day: 1..16, y: y.indexed().collect { i, v -> i in [1, 2, 8] ? null : v }), particles: 500) { $SEEN }.logLikelihood
            summary there
            plot there, kind: ['states', 'filter'], to: 'f.svg'""")
        def found = result.out.readLines().take(11)*.toDouble()

        then:
        result.err == ''
        within(found[0], -38.785125, 0.08)
        found[1] > 0.005 && found[1] < 0.05
        within(found[2], found[0], 1e-9)
        within(found[3..4], [-2.68105, -2.758591], 0.03)
        near(found[5..6], [922.7, 634.4], 0.02)
        within(found[7..9], [19.84115, 8.659033, 7.650487], 0.1)
        within(found[10], -31.499845, 0.1)
        result.out.contains('10 filters of 1,000 particles')
        folder.resolve('f-2.svg').text.contains('Effective sample size')
    }

    def 'an outbreak that goes event by event has its exact likelihood, on any number of threads'() {
        given:
        def script = '''model { flow S >> I, S*I/25; flow I >> R, 0.4*I; initial S: 23, I: 2 }
            def counts = data(day: 1..8, seen: [3, 4, 8, 6, 7, 3, 2, 2])
            [1, 3].each { n ->
                println likelihood(scenario { stochastic seed: 1 }, counts, particles: 2000, replicates: n) { observe seen: poisson(mean: 0.8*I + 0.1) }.logLikelihood
            }'''
        def found = numbers(script, '--threads', 1)

        expect:
        within(found, [-16.663168] * 2, 0.2)
        numbers(script, '--threads', 3) == found
    }

    def 'an outbreak with #kind has the likelihood of the forward algorithm'() {
        expect:
        within(numbers("""model { flow S >> I, beta*S*I/25; flow I >> R, 0.4*I; initial S: 23, I: 2; params beta: 1.5 }
            def counts = data(day: 1..8, seen: [3, 4, 8, 6, 7, 3, 2, 2])
            def s = scenario { time 0..8, step: 2; $lines; stochastic $method seed: 1 }
            println likelihood(s, counts, particles: 3000, replicates: 1) { observe seen: poisson(mean: 0.8*I + 0.1) }.logLikelihood"""), exact, 0.1)

        where:
        kind                          | lines                                                          | method                          || exact
        'a trigger'                   | 'when(I >= 7) { beta = 0.3 }'                                  | ''                              || -17.111673
        'a trigger between steps'     | 'when(I >= 7) { beta = 0.3 }'                                  | "method: 'binomial', dt: 0.5, " || -16.309796
        'steps that rows cut short'   | ''                                                             | "method: 'binomial', dt: 0.4, " || -16.393821
        'a move and a change of rate' | 'at(1.5) { move S >> R, min(S, 5) }; after(2.5) { beta = 0.7 }' | "method: 'binomial', dt: 0.5, " || -16.321163
    }

    def 'a model with #kind has its exact likelihood'() {
        when:
        def result = run("""def s = scenario { model { $lines }; stochastic $method seed: 1 }
            println likelihood(s, data(day: 1..${y.size()}, y: $y), particles: 4000, replicates: 2) { observe y: $seen }.logLikelihood""")

        then:
        result.err == ''
        within(result.out.toDouble(), exact, 0.15)

        where: 'the counts are negative binomial, multinomial and binomial; and the chain has a transition matrix'
        kind            | lines                                                                     | method                           | seen                         | y                        || exact
        'gamma noise'   | 'c = flow(none >> X, 10*noise(0.5)); initial X: 0'                        | "method: 'binomial', dt: 0.25, " | 'binomial(size: c, p: 0.5)'  | [3, 4, 8, 6, 7, 3, 2, 2] || -18.046063
        'Erlang stays'  | 'c = flow(X >> Y, stay: erlang(mean: 2, stages: 3)); initial X: 12'       | ''                               | 'binomial(size: c, p: 1)'    | [2, 5, 3, 1]             || -4.496
        'draws seen'    | 'c = binomial(8, t % 2 == 0 ? 0.5 : 0.25); X[t + 1] = c; initial X: 0'    | ''                               | 'binomial(size: c, p: 1)'    | [2, 4]                   || Math.log(28 * 0.25**2 * 0.75**6 * 70 / 256)
        'a Reed-Frost chain' | 'c = binomial(S, 1 - 0.92**I); S[t + 1] = S - c; I[t + 1] = c; initial S: 23, I: 2' | ''            | 'poisson(mean: 0.8*I + 0.1)' | [3, 5, 6, 2, 1]          || -9.392069
    }

    def 'a trigger on #condition cuts a step short'() {
        expect: 'nobody arrives in the half step that is left to them'
        within(numbers("""model { c = flow(none >> X, lam); params lam: 2, ramp: linear(0: 0, 1: 2); initial X: 0, Y: 1; dY = 0 }
            def s = scenario { when($condition) { lam = 0 }; stochastic method: 'binomial', dt: 1, seed: 1 }
            println likelihood(s, data(day: [1], y: [0]), particles: 2000, replicates: 1) { observe y: binomial(size: c, p: 1) }.logLikelihood"""), -1, 0.1)

        where:
        condition << ['2*t > Y', 'ramp > Y']
    }

    def 'a draw that is seen is the one that moves the state'() {
        expect:
        within(numbers('''model { c = poisson(3); X[t + 1] = c; initial X: 0 }
            println likelihood(scenario { stochastic seed: 1 }, data(day: 1..2, drawn: [2, null], held: [null, 2]), particles: 2000, replicates: 2) {
                observe drawn: roundedNormal(mean: c, sd: 0), held: roundedNormal(mean: X, sd: 0)
            }.logLikelihood'''), Math.log(4.5) - 3, 0.1)
    }

    def 'a count that a diffusion takes below 0 is read as 0'() {
        when: 'the count is normal with mean and variance 1, so a 0 has the chance Phi(-1) + exp(-1/2)/2'
        def result = run('''model { c = flow(none >> X, 1); initial X: 5000 }
            def s = scenario { stochastic method: 'diffusion', dt: 1, seed: 1 }
            println likelihood(s, data(day: [1], y: [0]), particles: 2000) { observe y: poisson(mean: c) }.logLikelihood''')

        then:
        result.err == ''
        within(result.out.toDouble(), Math.log(0.158655 + Math.exp(-0.5) / 2), 0.02)
    }

    def 'a linear Gaussian model in #kind has the likelihood and last state of the Kalman filter'() {
        when:
        def found = numbers("""model { $lines; initial X: 1 }
            def seen = data(day: 1..8, y: [0.9, 1.7, null, 0.4, -0.8, -0.2, 1.1, 0.3])
            def there = likelihood(scenario { stochastic $method seed: 1 }, seen, particles: 2000, replicates: 2) { observe y: normal(mean: X, sd: 0.5) }
            [there.logLikelihood, there.states['X_mean'][-1], there.states['X_sd'][-1]].each { println it }""")

        then:
        within(found[0], exact[0], 0.15)
        within(found[1..2], exact[1..2], 0.03)

        where:
        kind            | lines                                         | method                           || exact
        'discrete time' | 'X[t + 1] = 0.8*X + normal(0, 0.7)'           | ''                               || [-8.55395, 0.380825, 0.420403]
        'Euler steps'   | 'continuous X; dX = -0.5*X + whiteNoise(0.7)' | "method: 'diffusion', dt: 0.1, " || [-8.199434, 0.326079, 0.387555]
    }

    def 'the time of an intervention is found, through a fixed stay'() {
        when: 'arrivals stop at 4, so those who stay exactly 3 stop leaving at 7'
        def found = numbers('''model { flow none >> W, rate; out = flow(W >> none, stay: exactly(3)); params rate: 100; initial W: 0 }
            def s = scenario { params stop: 1; after(stop) { rate = 0 }; stochastic method: 'binomial', dt: 1, seed: 1 }
            def seen = data(day: 1..9, n: [0, 0, 0, 100, 100, 100, 100, 0, 0])
            println fit(s, seen, particles: 20, starts: 2) { estimate stop: 1..8; observe n: normal(mean: out, sd: 10) }.estimates.stop''')

        then:
        within(found, 4, 0.2)
    }

    def 'counts over overlapping intervals, in several tables and groups, have the likelihood of a Poisson process'() {
        when: 'the two-day count is the sum of two daily ones, and an intervention doubles the rates'
        def found = numbers('''model { strata age: ['young', 'old']; cases = flow(none >> X[age], rate[age]); params rate: [young: 1, old: 2]; initial X: 0 }
            def s = scenario { after(2) { rate *= 2 }; stochastic seed: 1 }
            def daily = data(day: 1..4, 'n[young]': [1, 0, 2, 3], 'n[old]': [2, 1, null, 4], share: [1, 1, 1, 1])
            println likelihood(s, [daily, data(day: [2, 4], all: [4, 14])], particles: 4000, replicates: 4) {
                observe n[age]: binomial(size: cases[age], p: share)
                observe all: roundedNormal(mean: cases, sd: 0)
            }.logLikelihood''')
        def poisson = { n, mean -> n * Math.log(mean) - mean - Math.log((1..<n + 1).inject(1) { a, b -> a * b }) }

        then:
        within(found, [[1, 1], [0, 1], [2, 2], [3, 2], [2, 2], [1, 2], [5, 4], [4, 4]].sum { poisson(*it) }, 0.3)
    }

    def 'iterated filtering finds the exact maximum and profile'() {
        when:
        def result = run(CHAIN + """def best = fit(s, d, particles: 200, starts: 4) { estimate lam: 0.1..20, mu: 0.02..3; $SEEN; derive level: lam/mu }
            [best.logLikelihood, best.estimates.lam, best.estimates.mu].each { println it }
            ['mu', 'level'].each { println best.interval(it).lower; println best.interval(it).upper }""")
        def found = result.out.readLines()*.toDouble()

        then:
        result.err == ''
        within(found[0], -38.451245, 0.2)
        near(found[1..2], [2.140836, 0.420358], 0.25)
        near(found[3..6], [0.160496, 1.31239, 1.910517, 8.205228], 0.2)
    }

    def 'starting values are estimated in whole people, and what the data cannot tell is warned of'() {
        when:
        def result = run(CHAIN + """def best = fit(scenario(from: s) { params x0: 1; initial X: x0 }, data(day: 1..4, y: [21, 11, 12, 6]), particles: 200, starts: 2) {
                estimate x0: 5..20, unused: 0..1, p: 0.05..0.4
                observe y: poisson(mean: 2*p*X + 0*unused)
            }
            println best.estimates.p
            println best.scenario.table['X_mean'][0] - Math.round(best.estimates.x0)""")

        then:
        result.out.readLines()*.toDouble() == [0.4d, 0d]
        result.err.contains("the estimate of 'p' is on its bound")
        result.err.contains("cannot tell anything about 'unused'")
    }

    def 'a peak beside a bound is found, though the bound is nearly as high'() {
        when: 'those who leave are Binomial(x0, 1 - exp(-1)), and the likelihood is 0.233, 0.279 and 0.252 for 1, 2 and 3'
        def result = run('''model { out = flow(X >> none, X); params x0: 1; initial X: x0 }
            def s = scenario { stochastic method: 'binomial', dt: 1, seed: 1 }
            def best = fit(s, data(day: 1..2, y: [1, null]), starts: 4) { estimate x0: 1..15; observe y: poisson(mean: out) }
            println Math.round(best.estimates.x0)''')

        then:
        result.err == ''
        result.out.trim() == '2'
    }

    def 'an interval ends at a cliff, with a background of #background'() {
        when: 'the likelihood goes as x0*0.6004**x0, so it is within 1.92 of its top from 1 to 8, and next to nothing at 0'
        def result = run("""model { out = flow(X >> none, X); params x0: 1; initial X: x0 }
            def s = scenario { stochastic method: 'binomial', dt: 1, seed: 1 }
            def best = fit(s, data(day: 1..2, y: [1, null]), particles: 500, starts: 2) { estimate x0: 0..15; observe y: poisson(mean: out + $background) }
            println best.interval('x0').lower
            println best.interval('x0').upper""")
        def found = result.out.readLines()*.toDouble()

        then:
        result.err == ''
        within(found[0], 0.5, 0.1)
        within(found[1], 8.5, 0.6)

        where:
        background << [0, 1e-20]
    }

    def 'a rate that the data hardly tell from 0 is not put on its bound'() {
        expect: 'the mean of the counts is 11.5'
        within(numbers(CHAIN + '''println fit(s, data(day: 1..2, y: [11, 12]), particles: 100, starts: 2) {
                estimate b: 0..100
                observe y: poisson(mean: 10 + b)
            }.estimates.b'''), 1.5, 0.15)
    }

    def 'a ridge is warned of, even where it meets a bound'() {
        expect:
        run(CHAIN + '''println fit(s, d, particles: 50, starts: 2) { estimate a: 1..100, b: 0.05..1; observe y: poisson(mean: a*b) }.estimates''')
                .err.contains("tell 'a' and 'b' apart")
    }

    def 'a plan for a forecast with #lines is warned of: #warned'() {
        when: 'the scenario ends at 16; and the exact method has the same equations, but other runs'
        def result = run(CHAIN + """def there = likelihood(s, data(day: 1..2, y: [27, 24]), particles: 1000, replicates: 1) { $SEEN }
            println forecast(there, until: 20, seed: 1, scenario: scenario(from: s) { $lines }).size()""")

        then:
        result.err.count('warning') == (warned ? 1 : 0)
        result.err.contains(warned)

        where:
        lines                             || warned
        'after(18) { lam = 0 }'           || ''
        'when(t > 2) { lam *= 0.5 }'      || ''
        'after(21) { lam = 0 }'           || 'lies outside the run'
        "stochastic seed: 1"              || 'differs from the fitted one in some runs'
    }

    def 'an intervention after the end of a scenario counts where the data go on to it'() {
        when:
        def result = run('''model { c = flow(none >> X, lam); params lam: 2; initial X: 0 }
            def s = scenario { time 0..3; at(3.5) { lam = 0 }; stochastic seed: 1 }
            println likelihood(s, data(day: 3..4, y: [null, 0]), particles: 1000) { observe y: binomial(size: c, p: 1) }.logLikelihood''')

        then:
        result.err == ''
        within(result.out.toDouble(), -1, 0.06)
    }

    def 'particle MCMC gives the exact posterior, and its forecast'() {
        when:
        def result = run(CHAIN + """def post = posterior(s, d, draws: 500, seed: 1) { prior lam: uniform(0, 8); $SEEN }
            def next = forecast(post, until: 18, seed: 1)
            [post.mean('lam'), post.sd('lam'), next.mean('y', 18), next.sd('y', 18), post.particles].each { println it }""")
        def found = result.out.readLines()*.toDouble()

        then:
        within(found[0..1], [2.130141, 0.561834], 0.08)
        within(found[2..3], [6.822167, 3.767916], 0.2)
        found[4] < 100
    }

    def 'a forecast goes on from the filtered states, under another plan too'() {
        when:
        def result = run(CHAIN + """def there = likelihood(s, d, particles: 4000, replicates: 1) { $SEEN }
            [s, scenario(from: s) { after(16) { lam = 0 } }].each {
                def next = forecast(there, until: 18, seed: 1, scenario: it)
                println next.mean('y', 18)
                println next.sd('y', 18)
            }
            println forecast(there, until: 17, seed: 1, scenario: scenario(from: s) { after(10) { lam = 2 } }).size()""")

        then:
        near(result.out.readLines().take(4)*.toDouble(), [7.613386, 3.786679, 3.437586, 2.446903], 0.03)
        result.err.count('warning') == 1
        result.err.contains('differs from the fitted one by time 11')
    }

    def 'made-up data carry the chance of the run'() {
        when: 'arrivals are seen exactly, so their counts are Poisson'
        def found = numbers(CHAIN + '''simulate(s, times: 1..2000, seed: 1) { observe n: roundedNormal(mean: arrivals, sd: 0) }['n'].each { println it }''')
        double mean = found.sum() / 2000

        then:
        near([mean, found.sum { (it - mean)**2 } / 1999], [2.5, 2.5], 0.1)
    }

    def 'a collapse is reported with its row, and has no floor'() {
        when:
        def result = run(CHAIN + '''def lost = likelihood(s, data(day: 1..3, y: [18, 90, 9]), particles: 100) { observe y: binomial(size: X, p: 0.9) }
            println lost.logLikelihood
            println likelihood(s, data(day: 1..3, y: [18, 14, 900]), particles: 100) { observe y: poisson(mean: X) }.logLikelihood < -1000
            plot lost, kind: 'filter', to: 'f.svg' ''')

        then:
        result.out.readLines().take(2) == ['-Infinity', 'true']
        folder.resolve('f.svg').text.contains('Collapsed')
        result.err.contains("none of 100 particles could give the value 90 of 'y' at time 2")
        result.err =~ /nearly collapsed.* 900 of 'y' at time 3/
        result.err.contains('particles: 1000')
    }

    def 'it refuses #words'() {
        expect:
        refusal(CHAIN + "println $call").contains(words)

        where:
        call                                                                                                   || words
        "likelihood(s, d, particles: 0) { $SEEN }"                                                             || 'at least 2'
        "fit(scenario { }, d, particles: 9) { estimate mu: 0..1; $SEEN }"                                      || 'not stochastic'
        'fit(s, d) { estimate mu: 0..1; observe y: leastSquares(X) }'                                          || 'needs a likelihood'
        "likelihood(scenario(from: s) { initial X: 2.5 }, d) { $SEEN }"                                        || 'whole people'
        "fit(scenario { model { flow X >> none, stay: erlang(mean: 2, stages: n); params n: 2; initial X: 9 } }, d) { estimate n: 1..4; $SEEN }" || 'number of stages'
        "likelihood(scenario { model { X[t + 1] = binomial(X, 2); initial X: 3 }; stochastic seed: 1 }, d) { $SEEN }" || 'the p of this binomial is 2'
        "likelihood(scenario { model { X[t + 1] = 1/poisson(X); initial X: 1 }; stochastic seed: 1 }, d) { $SEEN }" || 'infinite'
        "likelihood(scenario { model { flow X >> none, 5; initial X: 0 }; stochastic method: 'binomial', dt: 1, seed: 1 }, d) { $SEEN }" || 'drains X'
        "likelihood(scenario { model { flow X >> none, 5; initial X: 0 }; stochastic method: 'diffusion', dt: 1, seed: 1 }, d) { $SEEN }" || 'drains X'
        "likelihood(scenario(from: s) { when(lam > 2) { lam = 1 }; when(lam < 2) { lam = 3 } }, d) { $SEEN }" || 'fires endlessly'
        'sweep(s) { vary mu: [1, 2]; measure over: extinctionTime }'                                           || "extinctionTime('I')"
        'likelihood(s, d, particles: 9) { observe y: poisson(mean: -X) }'                                      || 'no distribution'
        'fit(s, d, particles: 9, starts: 2) { estimate mu: 0..1; observe y: binomial(size: X/100, p: 0.5) }'   || 'no values that were tried'
    }
}
