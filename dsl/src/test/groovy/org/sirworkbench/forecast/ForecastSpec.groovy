package org.sirworkbench.forecast

import org.hipparchus.distribution.continuous.TDistribution
import org.hipparchus.distribution.discrete.PascalDistribution
import org.sirworkbench.ScriptSpecification

class ForecastSpec extends ScriptSpecification {
    static final String STEADY = '''model { cases = flow(none >> X, rate); params rate: 50; initial X: 0 }
        def base = scenario { time 0..4 }
        def counts = data(day: 1..4, seen: [48, 55, 43, 54])
        def post = posterior(base, counts, seed: 1) { prior rate: gammaDist(shape: 2, rate: 0.1); observe seen: poisson(mean: cases) }
        '''
    /** Arrivals at the rate 2t from Monday 1 January 2024, seen almost exactly: the count from u to v is v² - u². */
    static final String RISING = '''model { cases = flow(none >> X, 2*t); initial X: 0 }
        def base = scenario { time '2024-01-01'..'2024-02-01' }
        def known = { table -> likelihood(base, table) { observe n: normal(mean: cases, sd: 1e-6) } }
        '''

    def 'Poisson counts under a gamma prior are forecast by a negative binomial'() {
        given:
        def exact = new PascalDistribution(202, 4.1 / 5.1)

        when:
        def found = numbers(STEADY + '''def next = forecast(post, until: 8, seed: 1)
            [next.size(), next.mean('seen', 7), next.sd('seen', 7), *[0.025, 0.5, 0.975].collect { next.quantile('seen', 7, it) }].each { println it }''')

        then:
        found[0] == 4
        near(found[1], exact.numericalMean, 0.01)
        near(found[2], Math.sqrt(exact.numericalVariance), 0.03)
        [0.025d, 0.5d, 0.975d].indexed().every { i, share -> Math.abs(found[3 + i] - exact.inverseCumulativeProbability(share)) <= 1 }
    }

    def "a least-squares fit of a level forecasts by Student's t"() {
        given: 'eight values with mean 10 and a sum of squares of 60'
        double half = new TDistribution(7).inverseCumulativeProbability(0.975) * Math.sqrt(60 / 7 * (1 + 1 / 8))

        expect:
        near(numbers('''model { dX = 0*X; initial X: 5 }
            def best = fit(scenario { }, data(day: 1..8, y: [6, 7, 8, 9, 11, 12, 13, 14])) { estimate m: -100..100; observe y: leastSquares(m) }
            def next = forecast(best, until: 9, seed: 1)
            println next.quantile('y', 9, 0.975) - next.quantile('y', 9, 0.025)'''), 2 * half, 0.05)
    }

    def 'forecasts of simulated epidemics cover what follows as often as they say'() {
        when: 'the truth is drawn from the prior, and four noisy weeks leave it unsure'
        def found = numbers('''model { cases = flow(none >> X, r*X); params r: 0.1; initial X: 20 }
            def random = new Random(1)
            def base = scenario { time 0..56 }
            (1..60).each { seed ->
                def truth = scenario(from: base) { params r: 0.05 + 0.05*random.nextDouble() }
                def all = simulate(truth, times: 7..56, step: 7, seed: seed) { observe n: logNormal(median: cases, sdlog: 0.3) }
                def post = posterior(base, data([day: all['time'], n: all['n']], to: 28), chains: 2, draws: 300, seed: seed) {
                    prior r: uniform(0.05, 0.1)
                    observe n: logNormal(median: cases, sdlog: 0.3)
                }
                def score = forecast(post, until: 56, seed: seed).score(all)
                println score.coverage50; println score.coverage95
            }''').collate(2).transpose()*.average()

        then: 'within three standard errors, as if 120 of the 240 values were independent'
        Math.abs(found[0] - 0.5) < 3 * Math.sqrt(0.5 * 0.5 / 120)
        Math.abs(found[1] - 0.95) < 3 * Math.sqrt(0.95 * 0.05 / 120)
    }

    def 'the score is the weighted sum of interval scores that Bracher and others define'() {
        given:
        def seen = [20, 50, 90]

        when:
        def found = numbers(STEADY + """def next = forecast(post, until: 7, seed: 1)
            def score = next.score(data(day: 5..7, seen: $seen))
            [score.wis, score.wis('seen'), score.coverage50, score.coverage95].each { println it }
            csv next, format: 'hub', to: 'hub.csv'""")
        def quantiles = lines('hub.csv').drop(1).collect { it.split(',').last().toDouble() }.collate(23)
        def alphas = [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
        def scores = [seen, quantiles].transpose().collect { y, q ->
            def intervals = alphas.indexed().collect { k, alpha ->
                alpha / 2 * (q[22 - k] - q[k] + 2 / alpha * (Math.max(0, q[k] - y) + Math.max(0, y - q[22 - k])))
            }
            (Math.abs(y - q[11]) / 2 + intervals.sum()) / 11.5
        }

        then:
        near(found, [scores.average(), scores.average(), 1 / 3, 1 / 3])
    }

    def 'after #form, the forecast until #until is #means'() {
        expect:
        near(numbers(RISING + "def next = forecast(known(data($table)), until: $until, seed: 1)\n" +
                "next['mean'].each { println it }; println next.mean('n', $until)"), means + means.last())

        where:
        form                 | table                                                      | until          || means
        'days'               | 'day: 1..2, n: [1, 3]'                                     | 4              || [5, 7]
        'dated weeks'        | "date: ['2024-01-08', '2024-01-15'], n: [49, 147]"         | "'2024-01-29'" || [245, 343]
        'ISO weeks'          | "week: ['2024-W01', '2024-W03'], n: [49, 245]"             | "'2024-W05'"   || [343, 441]
        'MMWR weeks'         | "[week: [202402], n: [133]], weeks: 'mmwr'"                | "'2024-01-21'" || [231, 329]
        'months'             | "month: ['2024-01'], n: [961]"                             | "'2024-03-15'" || [2639, 4681]
        'a total with blanks' | "[day: 1..5, n: [1, 4, null, 16, null]], cumulative: 'n'" | 6              || [9, 11]
    }

    def 'another plan changes the forecast from its day on'() {
        expect:
        near(numbers(STEADY + '''def next = forecast(post, until: 8, seed: 1, scenario: scenario(from: post.scenario) { after(6) { rate *= 0.5 } })
            println next.mean('seen', 6); println next.mean('seen', 7)'''), [202 / 4.1, 101 / 4.1], 0.01)
    }

    def 'a plan that sets an estimated value is told that it has no effect'() {
        expect:
        run(STEADY + 'println forecast(post, until: 8, seed: 1, scenario: scenario(from: base) { params rate: 5 }).size()').err.contains("'rate' has no effect")
    }

    def "a hub's file has FluSight's columns and its 23 quantiles"() {
        when:
        numbers(RISING + """def next = forecast(known(data([week: [202402, 202403], n: [133, 231]], weeks: 'mmwr')), until: '2024-W05', seed: 1)
            csv next, format: 'hub', target: 'wk inc flu hosp', location: '01', to: 'hub.csv'$options""")
        def rows = lines('hub.csv')*.split(',')*.toList()

        then:
        rows[0] == ['reference_date', 'target', 'horizon', 'target_end_date', 'location', 'output_type', 'output_type_id', 'value']
        rows.drop(1)*.take(6).unique()*.join(',') == ["$reference,wk inc flu hosp,$first,2024-01-27,01,quantile", "$reference,wk inc flu hosp,${first + 1},2024-02-03,01,quantile"]*.toString()
        rows.drop(1)*.get(6)*.toBigDecimal() == ([0.01, 0.025] + (1..19).collect { it / 20 } + [0.975, 0.99]) * 2
        near(rows.drop(1)*.get(7)*.toDouble(), [329] * 23 + [427] * 23)

        where:
        options                     || reference    | first
        ''                          || '2024-01-20' | 1
        ", reference: '2024-01-27'" || '2024-01-27' | 0
    }

    def 'groups are simulated, forecast and drawn, each series in one colour'() {
        when:
        def found = numbers('''model { strata age: ['young', 'old']; cases[age] = flow(none >> X[age], rate[age]); params rate: [young: 10, old: 1000]; initial X: 0 }
            def base = scenario { time 0..9 }
            def made = simulate(base, times: 1..400, seed: 1) { observe n[age]: poisson(mean: cases[age]) }
            def next = forecast(likelihood(scenario(from: base) { time 0..400 }, made) { observe n[age]: poisson(mean: cases[age]) }, until: 402, seed: 1)
            [made['n[young]'].average(), made['n[old]'].average(), next.mean('n[old]', 402)].each { println it }
            csv next, format: 'hub', to: 'hub.csv'
            plot next, show: 'n[old]', to: 'old.svg'
            report('Both', to: 'both.html') { plot next; summary next }''')

        then:
        near(found, [10, 1000, 1000], 0.05)
        lines('hub.csv')[0] == 'reference_time,target,horizon,target_end_time,age,output_type,output_type_id,value'
        lines('hub.csv').last().startsWith('400,n,2,402,old,quantile,0.99,')
        ['rgb(0,114,178)', 'rgb(213,94,0)'].collect { lines('old.svg').join().toLowerCase().contains(it) } == [false, true]
        ['rgb(0,114,178)', 'rgb(213,94,0)', 'q975'].every { lines('both.html').join().toLowerCase().contains(it) }
    }

    def 'simulated counts have the dates of the calendar, and come again with their seed'() {
        when:
        def printed = run(RISING + '''[1, 1, 2].each { seed ->
            def made = simulate(base, times: '2024-01-08'..'2024-01-25', step: 7, seed: seed) { params sd: 1e-3; observe n: normal(mean: cases, sd: sd) }
            println "${made['date']} ${made['n']*.round()} ${made['n'][0]}" }''').out.readLines()

        then:
        printed.every { it.startsWith('[2024-01-08, 2024-01-15, 2024-01-22] [49, 147, 245]') }
        printed[0] == printed[1]
        printed[0] != printed[2]
    }

    def 'a later count over another interval is not scored'() {
        when:
        def result = run(RISING + "println forecast(known(data(day: 1..2, n: [1, 3])), until: 6, seed: 1).score(data(day: [3, 4, 6], n: [5, 7, 20]))['time']")

        then:
        result.out.trim() == '[3.0, 4.0]'
        result.err.contains('not scored at 6')
    }

    def '#line is refused'() {
        expect:
        refusal(RISING + "def start = known(data(day: 1..2, n: [1, 3]))\ndef next = forecast(start, until: 4, seed: 1)\n$line").contains(message)

        where:
        line                                                                       || message
        'forecast(base, until: 9)'                                                 || 'a fit or a posterior'
        'forecast(start, until: 2, seed: 1).size()'                                || 'until: 6'
        'forecast(start, until: 1e9, seed: 1).size()'                              || 'the limit'
        "forecast(start, until: '2024-W09', seed: 1).size()"                       || 'no week of these data'
        'forecast(known(data(day: [1], n: [1])), until: 4, seed: 1).size()'        || 'one row has none'
        'forecast(start, until: 4, seed: 1, scenario: scenario { time 1..9 }).size()' || 'starts at another time'
        "next.mean('n', 3.5)"                                                      || 'its rows are at 3'
        "next.mean('m', 3)"                                                        || 'the series are n'
        'next.score(data(day: [8, 9], n: [1, 2]))'                                 || 'no value that was forecast'
        'next.score(3)'                                                            || 'needs a table'
        "csv base, format: 'hub'"                                                  || 'is for forecasts'
        "csv next, format: 'hub', target: [m: 'x']"                                || "'m' is not forecast"
        'simulate(base, times: 0..3, seed: 1) { observe n: poisson(mean: cases) }' || 'leave out the first'
        'simulate(base, times: [2, 1], seed: 1) { observe n: poisson(mean: X) }'   || 'must rise'
        'simulate(base, times: 1..3, seed: 1) { observe n: leastSquares(X) }'      || 'has no sd'
    }

    private List<String> lines(String name) {
        folder.resolve(name).readLines('UTF-8')
    }
}
