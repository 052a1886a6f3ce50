package org.sirworkbench.table.read

import java.time.DayOfWeek
import java.time.LocalDate
import java.time.temporal.WeekFields

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.time.CalendarPeriod

/** Arrivals at the rate a*t from 1 January 2024, a Monday. With a = 2, the count from u to v is v² - u². */
class DataPeriodsSpec extends ScriptSpecification {
    static final String FIT = '''model { arrivals = flow(none >> X, a*t); params a: 1; initial X: 0 }
        println fit(scenario { time '2024-01-01'..'2024-06-01' }, d) { estimate a: 0.1..10; observe n: poisson(mean: arrivals) }.estimates.a'''

    def 'a count covers its own interval in #form'() {
        given:
        file('d.csv', text)

        when:
        def result = run("def d = data('d.csv'$options)\n$FIT")

        then:
        near(result.out.toDouble(), 2, 1e-5)
        result.err == ''

        where:
        form                           | text                                                             | options
        'ISO weeks, one absent'        | 'week,n\n2024-W01,49\n2024-W02,147\n2024-W04,343\n'              | ''
        'MMWR weeks in two columns'    | 'Y,W,n\n2024,2,133\n2024,3,231\n'                                | ", time: ['Y', 'W'], weeks: 'mmwr'"
        'weeks beside a year'          | 'year,week,n\n2024,2.0,147\n2024,3.0,245\n'                      | ", weeks: 'iso'"
        'weeks as digits'              | 'week,n\n202403,245\n202402,147\n'                               | ", weeks: 'iso'"
        'weeks with a dash'            | 'year_week,n\n2024-02,147\n2024-03,245\n'                        | ", weeks: 'iso', from: '2024-02'"
        'one week'                     | 'week,n\n2024-W02,147\n'                                         | ''
        'months, one absent'           | 'month,n\n2024-01,961\n2024-03,4681\n'                           | ''
        'months in two columns'        | 'year,month,n\n2024,Feb,2639\n2024,Mar,4681\n'                   | ", time: ['year', 'month']"
        'weeks dated at their start'   | 'date,n\n2024-01-08,147\n2024-01-15,245\n'                       | ", dated: 'start'"
        'months dated at their start'  | 'date,n\n2024-01-01,961\n2024-02-01,2639\n2024-03-01,4681\n'     | ", dated: 'start'"
        'uneven rows dated at a start' | 'day,n\n0,9\n3,40\n7,51\n10,96\n14,\n'                           | ", dated: 'start'"
        'weeks dated at their end'     | 'day,n\n7,49\n14,147\n28,343\n'                                  | ", dated: 'end'"
        'a total with blanks'          | 'day,n\n1,1\n2,4\n3,\n5,25\n6,\n9,81\n'                          | ", cumulative: 'n'"
        'a total that begins earlier'  | 'week,n\n2024-W01,49\n2024-W02,\n2024-W03,441\n'                 | ", cumulative: 'n', from: '2024-W03'"
        'a total that was corrected'   | 'day,n\n1,1\n2,30\n3,\n5,25\n9,81\n'                             | ", cumulative: 'n', falls: 'bridge'"
        'days added into weeks'        | 'date,n\n' + (1..14).collect { "2024-01-$it,${2 * it - 1}\n" }.join() | ", per: 'week'"
    }

    def '#period has the weeks of java.time'() {
        given:
        def weeks = WeekFields.of(opening, 4)
        def firsts = (0..2000).collect { LocalDate.of(1995, 1, 1).with(weeks.dayOfWeek(), 1).plusWeeks(it) }
        def known = firsts.collectEntries { [[it.get(weeks.weekBasedYear()), it.get(weeks.weekOfWeekBasedYear())], it] }

        expect:
        [1996..2030, 0..54].combinations().findAll { period.numbered(it[0], it[1]).orElse(null) != known[it] } == []
        firsts.every { period.first(it.plusDays(6)) == it }

        where:
        period           | opening
        CalendarPeriod.ISO_WEEK  | DayOfWeek.MONDAY
        CalendarPeriod.MMWR_WEEK | DayOfWeek.SUNDAY
    }

    def '#options keeps the rows #kept'() {
        expect:
        numbers("data([$times, n: 1..4], $options)['n'].each { println it }") == kept*.toDouble()

        where:
        times                                                              | options                                || kept
        'day: [1, 2.5, 9, 9.5]'                                            | 'from: 2.5, to: 9'                     || [2, 3]
        "date: (1..4).collect { \"2024-01-0\${it}T18:00\" }"               | "from: '2024-01-02', to: '2024-01-03'" || [2, 3]
        "date: (1..4).collect { \"2024-01-0\${it}T18:00\" }"               | 'to: 1'                                || [1, 2]
        "date: ['2024-01-06', '2024-01-07', '2024-01-13', '2024-01-14']"   | "from: '2024-W02', to: '2024-W02', weeks: 'mmwr'" || [2, 3]
        "date: ['2024-01-31', '2024-02-01', '2024-02-29', '2024-03-01']"   | "from: '2024-02', to: 'February 2024'" || [2, 3]
        "week: (1..4).collect { \"2024-W0\$it\" }"                         | "from: '2024-01-14', to: '2024-01-15'" || [2, 3]
        "week: (1..4).collect { \"2024-W0\$it\" }"                         | "from: 14, to: 21, start: '2024-01-01'" || [2, 3]
        'week: [201751, 201752, 201801, 201802]'                           | "weeks: 'iso', from: 201752, to: 201801" || [2, 3]
    }

    def 'a schedule changes on the first day of a week'() {
        expect:
        near(numbers('''def rates = data(week: ['2024-W01', '2024-W02'], k: [1, 10])
            model { dX = k; initial X: 0 }
            println scenario { time '2024-01-01'..'2024-01-15'; params k: steps(rates, 'k') }.last('X')'''), 77)
    }

    def 'data far past the end of a scenario are reported, with the option that stops them there'() {
        given:
        def script = { String options -> "def d = data([date: ['2024-01-02', '2024-01-03', '2025-01-03'], n: [1, 3, null]]$options)\n$FIT" }

        when:
        def warned = run(script('')).err

        then:
        warned.contains("far past the scenario's end")
        run(script(', ' + warned.find(/to: '.*?'/))).err == ''
    }
}
