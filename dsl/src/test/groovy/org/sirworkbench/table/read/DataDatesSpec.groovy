package org.sirworkbench.table.read

import org.sirworkbench.ScriptSpecification

/** Times are days since 1 January 2020, a leap year, so 2 March is day 61. A week or a month is at its end. */
class DataDatesSpec extends ScriptSpecification {
    def 'the dates #dates are the days #days'() {
        expect:
        numbers(reading(dates, options)) == days*.toDouble()

        where:
        dates                                            | options                 || days
        ['02/03/2020', '13/03/2020']                     | ''                      || [61, 72]
        ['03/02/2020', '03/13/2020']                     | ''                      || [61, 72]
        ['02/03/2020', '03/03/2020']                     | ", dates: 'dd/MM/yyyy'" || [61, 62]
        ['02/03/2020', '03/03/2020']                     | ", dates: 'MM/dd/yyyy'" || [33, 62]
        ['20/03/02', '20/03/13']                         | ", dates: 'yy/MM/dd'"   || [61, 72]
        ['2.3.20', '13.3.20']                            | ''                      || [61, 72]
        ['20200302', '20200313']                         | ''                      || [61, 72]
        ['2020-W01', '2020-W10']                         | ''                      || [5, 68]
        ['2020-02', '2020-03']                           | ''                      || [60, 91]
        ['Feb 2020', 'March 2020']                       | ''                      || [60, 91]
        ['Monday, March 2nd, 2020', 'Fri 13 Mar 2020']   | ''                      || [61, 72]
        ['2 de marzo de 2020', '13 mars 2020']           | ''                      || [61, 72]
        ['2020-03-02 6:00 AM', '2020-03-02 6:00 PM']     | ''                      || [61.25, 61.75]
        ['2020-03-02T00:00:00Z', '2020-03-02T12:00:00Z'] | ''                      || [61, 61.5]
    }

    def 'the dates #dates are refused'() {
        expect:
        refusal(reading(dates, options)).contains(message)

        where:
        dates                                      | options             || message
        ['2020-02-28', '2020-02-29', '2020-02-30'] | ''                  || 'd.csv:4'
        ['13/03/2020', '14/03/2020', '03/15/2020'] | ''                  || 'in the order of the others'
        ['02/03/2020', '03/03/2020']               | ", dates: 'yyyy'"   || 'no pattern for dates'
        ['2020-03-02', '2020-03-03']               | ", where: [n: '7']" || "no row has '7'"
    }

    def 'a year of two digits is read with a warning'() {
        expect:
        run(reading(['2.3.20', '13.3.20'], '')).err.contains('is read as 2020-03-02')
    }

    def 'a running total that falls gives a negative count and a warning'() {
        given:
        file('d.csv', 'day,cases\n1,5\n2,12\n3,10\n')

        when:
        def result = run("println data('d.csv', cumulative: 'cases')['cases'].last()")

        then:
        result.out.toDouble() == -2
        result.err.contains('d.csv:4')
    }

    private String reading(List<String> dates, String options) {
        file('d.csv', 'date,n\n' + dates.collect { "\"$it\",1\n" }.join())
        "data('d.csv', start: '2020-01-01'$options)['time'].each { println it }"
    }
}
