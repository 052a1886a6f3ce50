package org.sirworkbench.batch

import org.sirworkbench.ScriptSpecification

/** Formulas of measures, and measures of stochastic runs. The right values are closed forms. */
class OutcomesSpec extends ScriptSpecification {
    /** Each of n leaves at rate k: those left are binomial, and the last goes at the highest of n exponentials. */
    static final String DEATHS = 'model { gone = flow(A >> B, k*A); params k: 1; initial A: 10 }\n'

    def 'a formula reads measures, parameters, definitions and starting values'() {
        expect:
        near(numbers(SIR + '''def price = 2
            def grid = sweep(scenario { after(500) { beta *= 0.5 }; time 0..501 }) { vary beta: [0.4], I: [11]
                measure a: price*peak('I')/N + beta, b: r0*I, c: total('infections') - last('R') }
            ['a', 'b', 'c'].each { println grid[it][0] }
            println sweep(scenario { }) { vary beta: [0.4]; measure rt: peak('Rt') }['rt'][0]'''), [2 * peakSize(4, 999, 11) / 1010 + 0.4, 44, -11, 3.996])
    }

    def 'the equilibrium is a measure'() {
        expect:
        near(numbers('''model { flow S >> I, beta*S*I; flow I >> S, I; params beta: 2; initial S: 0.99, I: 0.01 }
            def grid = sweep(scenario { }) { vary beta: [0.5, 2, 4]; measure level: 1 + equilibrium('I'), early: value('S', 0) }
            (grid['level'] + grid['early'][0]).each { println it }'''), [1, 1.5, 1.75, 0.99])
    }

    def 'each point of a grid has the runs that its scenario would have#method'() {
        given:
        def script = SIR + """def s = scenario { initial S: 50; stochastic runs: 20, seed: 3$method }
            def grid = sweep(s) { vary beta: [0.2, 0.3]; measure a: last('R'), b: peak('I'), c: total('infections') $more }
            assert grid['run'] == (1..20) + (1..20)
            assert grid['a'].drop(20) == s.runs*.last('R') && grid['b'].drop(20) == s.runs*.peak('I')*.value && grid['c'].drop(20) == s.runs*.total('infections')
            assert sweep(s) { vary beta: [0.3] }.quantile('I', 20, 0.8) == s.quantile('I', 20, 0.8)
            csv grid"""

        expect:
        run(script, '--threads', 1).with { assert status == 0, err; out } == run(script, '--threads', 3).out

        where:
        method                           | more
        ''                               | ', d: r0'
        ", method: 'binomial', dt: 0.25" | ', d: attackRate'
    }

    def 'the points of a sample have luck of their own'() {
        expect:
        near(numbers(DEATHS + '''def grid = sweep(scenario { time 0..1; stochastic runs: 1, seed: 1 }, samples: 2000, seed: 1) { vary k: uniform(1, 1.0001); measure a: last('A') }
            println grid['a'].sum { it*it }/2000 - (grid['a'].sum()/2000)**2'''), 10 * Math.exp(-1) * (1 - Math.exp(-1)), 0.1)
    }

    def '#measure and its standard error are right'() {
        when:
        def found = numbers(DEATHS + """def grid = sweep(scenario { time 0..$end; stochastic runs: 4000, seed: 1 }) { vary k: [1]; measure x: $measure }
            println grid['x'][0]; println grid['x_se'][0]""")
        double error = sd / Math.sqrt(4000)

        then:
        Math.abs(found[0] - right) < 4 * error
        near(found[1], error, 0.25)

        where:
        measure                                 | end | right    | sd
        "2*mean(extinctionTime('A'))"           | 40  | 5.857937 | 2.489793
        "probability(extinctionTime('A') <= 3)" | 3   | 0.600080 | 0.489882
        "median(extinctionTime('A'))"           | 4   | 2.703555 | 1.393273
        "sd(last('A'))"                         | 1   | 1.524940 | 1.031457
    }

    def 'runs that have not died out are missing, and so is all that depends on them'() {
        when:
        def result = run(DEATHS + '''def s = scenario { time 0..3; stochastic runs: 100, seed: 1 }
            def grid = sweep(s) { vary k: [1]; measure over: extinctionTime('A'), left: last('A'), capped: min(extinctionTime('A'), 3) }
            assert grid['over']*.isNaN() == grid['left'].collect { it > 0 } && !grid['capped'].any { it.isNaN() }
            summary grid
            def pooled = sweep(s) { vary k: [1]; measure a: mean(extinctionTime('A')), b: probability(extinctionTime('A') < 5) }
            assert pooled['a'][0].isNaN() && pooled['b'][0].isNaN()''')

        then:
        result.status == 0
        result.err.count('have not died out by t = 3') == 3
        result.out.contains('Not died out')
        result.out.readLines().find { it.trim().startsWith('over') }.trim().split(/\s+/).size() == 5
    }

    def 'chance has its own share of the variance'() {
        when: 'for a coin of uniform bias, the bias has a third of the variance alone; its mean over many throws has nearly all'
        def found = numbers('''model { flow A >> B, -log(1 - p)*A; params p: 0.5; initial A: 1; time 0..1 }
            def s = scenario { stochastic runs: 50, seed: 1 }
            def single = sensitivity(s, samples: 8192, seed: 1) { vary p: uniform(0, 1); measure b: last('B') }
            def pooled = sensitivity(s, samples: 256, seed: 1) { vary p: uniform(0, 1); measure b: mean(last('B')) }
            [single.first('b', 'p'), single.total('b', 'chance'), pooled.first('b', 'p')].each { println it }''')

        then:
        near(found, [1 / 3, 2 / 3, 25 / 26], 0.1)
    }

    def 'a stochastic sweep is drawn: #lines'() {
        expect:
        run(DEATHS + "plot sweep(scenario { time 0..1; stochastic runs: 10, seed: 1 }) { $lines }, to: 'a.svg'").status == 0
        folder.resolve('a.svg').text.contains(words)

        where:
        lines                                                          | words
        "vary k: [1, 2], A: [5, 6]; measure a: mean(last('A'))"        | 'standard errors'
        "vary k: [1, 2, 3, 4, 5], A: [5, 6, 7, 8, 9]; measure a: last('A')" | 'mean of a'
        "vary k: [1]; measure a: last('A')"                            | 'a against k'
    }

    def 'it refuses #lines'() {
        expect:
        refusal(DEATHS + "csv sweep(scenario { stochastic runs: 10, seed: 1 }) { vary k: [1]; measure $lines }").contains(words)

        where:
        lines                                 | words
        "a: last('A'), b: mean(last('A'))"    | "write mean(last('A'))"
        "a: last('A') - mean(last('A'))"      | 'mixes a measure of one run'
        "a: probability(last('A'))"           | 'that of a condition'
        "a: quantile(last('A'), 90)"          | 'between 0 and 1'
        "a: mean('A', 30)"                    | 'takes a formula'
    }
}
