package org.sirworkbench.table.read

import org.sirworkbench.ScriptSpecification

/** Which interval each count is matched with. The flow t + 100 moves (b - a)(100 + (a + b)/2) from a to b. */
class IntervalSpec extends ScriptSpecification {
    static final String MODEL = "model { inf = flow(none >> X, t + 100); initial X: 0 }\ndef s = scenario { time 0..200, start: '2024-01-01' }\n"

    def 'from: and to: do not change what a row covers, for seed #seed'() {
        given:
        def random = new Random(seed)
        def days = (1..7).inject([10]) { all, row -> all + [all.last() + 1 + random.nextInt(9)] }
        def (first, last) = [1 + random.nextInt(3), 3 + random.nextInt(4)]

        expect:
        near(numbers(MODEL + """def d = data([day: $days, c: 1..8], from: ${days[first]}, to: ${days[last]})
                likelihood(s, d) { observe c: poisson(mean: inf) }.table['fitted'].each { println it }"""),
                (first..last).collect { (days[it] - days[it - 1]) * (100 + (days[it] + days[it - 1]) / 2) })

        where:
        seed << (1..6)
    }

    def 'a stray total of #stray goes alone'() {
        expect:
        numbers("data([day: 1..7, c: [10, 20, 30, 60, $stray, 70, 75]], cumulative: 'c', falls: 'bridge')['c'].findAll { !it.naN }.each { println it }") ==
                [10, 10, 30, 10, 5]

        where:
        stray << [0, 1000]
    }

    def 'a forecast of MMWR weeks is scored by #later'() {
        expect:
        numbers(MODEL + """def k = likelihood(s, data([week: ['2024-W02', '2024-W03'], c: [770, 810]], weeks: 'mmwr')) { observe c: poisson(mean: inf) }
            forecast(k, until: '2024-W05', seed: 1).score(data($later))['observed'].each { println it }""") == seen

        where:
        later                                                                                | seen
        "date: ['2024-01-27', '2024-02-03'], c: [1, 2]"                                      | [1, 2]
        "[date: ['2024-01-21', '2024-01-28'], c: [1, 2]], dated: 'start', from: '2024-01-28'" | [2]
    }

    def 'rows dated on their first day are not scored as the week before'() {
        expect:
        refusal(MODEL + """def k = likelihood(s, data([date: ['2024-01-07', '2024-01-14'], c: [770, 810]], dated: 'start')) { observe c: poisson(mean: inf) }
            println forecast(k, until: '2024-02-04', seed: 1).score(data(date: ['2024-01-21', '2024-01-28'], c: [1, 2])).wis""").contains('same options')
    }

    def "weeks that start on their dates are offered dated: 'start', which works"() {
        given:
        def line = "println data([date: ['2024-01-07', '2024-01-14'], c: [1, 2]], per: 'week', weeks: 'mmwr'%s)['date']"

        expect:
        refusal(line.formatted('')).contains("dated: 'start'")
        run(line.formatted(", dated: 'start'")).out.contains('2024-01-07, 2024-01-14')
    }
}
