package org.sirworkbench.table.read

import java.time.LocalDate

import org.sirworkbench.ScriptSpecification

class DataShapesSpec extends ScriptSpecification {
    static final String LONG = 'day,town,age,n\n1,A,young,1\n1,A,old,2\n1,B,young,4\n1,B,old,8\n2,A,young,16\n2,A,old,32\n2,B,young,64\n2,B,old,128\n'
    static final String CASES = 'id,sex,onset\n1,F,2024-01-02\n2,M,2024-01-04\n3,F,2024-01-04\n4,F,2024-01-04\n'
    static final String WIDE = 'Province,Country,Lat,1/22/2020,1/23/2020,1/24/2020\n,A,1.5,1,3,7\nNorth,B,3.5,0,2,2\nSouth,B,5.5,1,1,5\n'
    static final String CODES = 'day,code,name,n\n1,1,a,5\n1,2,b,6\n1,US,all,11\n2,1,a,7\n2,2,b,8\n2,US,all,15\n'

    def '#options gives #columns'() {
        given:
        file('d.csv', text)

        when:
        def result = run("def d = data('d.csv', $options); println((d.columns - ['time', 'date']).collectEntries { [it, d[it]] })")

        then:
        result.out.trim().replace('.0', '') == columns
        warning ? result.err.contains(warning) : result.err == ''

        where:
        text                              | options                                            || columns                                              | warning
        LONG                              | 'sum: true'                                        || '[n:[15, 240]]'                                      | ''
        LONG                              | "where: [town: ['A', 'B'], age: 'old'], sum: true" || '[n:[10, 160]]'                                      | ''
        LONG                              | "by: 'age', sum: true"                             || '[n[young]:[5, 80], n[old]:[10, 160]]'               | ''
        LONG                              | "by: ['age', 'town'], where: [age: 'old'], to: 1"  || '[n[old,A]:[2], n[old,B]:[8]]'                       | ''
        LONG - '2,B,old,128\n'            | "by: 'town', where: [age: 'old']"                  || '[n[A]:[2, 32], n[B]:[8, NaN]]'                      | ''
        LONG - '2,B,old,128\n'            | "where: [town: ['A', 'B'], age: 'old'], sum: true" || '[n:[10, NaN]]'                                      | 'lacks a row'
        LONG - '2,B,old,128\n'            | 'sum: true'                                        || '[n:[15, 112]]'                                      | '3 of the 4 rows'
        LONG - '128'                      | 'sum: true'                                        || '[n:[15, NaN]]'                                      | 'the sum is missing'
        'day,to,n\n1,Süd,1\n2,SU\u0308D,2\n' | "by: 'to'"                                        || '[n[Süd]:[1, 2]]'                                    | ''
        'time,date,n\n7,2024-01-08,5\n'   | "time: 'date'"                                     || '[days:[0], n:[5]]'                                  | ''
        CASES                             | "count: 'n'"                                       || '[n:[1, 0, 3]]'                                      | ''
        CASES                             | "count: 'n', by: 'sex', from: '2024-01-01'"        || '[n[F]:[0, 1, 0, 2], n[M]:[0, 0, 0, 1]]'             | ''
        CASES.replace('M,2024-01-04', 'M,') | "count: 'n'"                                     || '[n:[1, 0, 2]]'                                      | '1 of 4 rows'
        'onset\n2024-W01\n2024-W03\n'     | "count: 'n'"                                       || '[n:[1, 0, 1]]'                                      | ''
        WIDE                              | "where: [Country: 'A']"                            || '[value:[1, 3, 7]]'                                  | ''
        WIDE                              | "by: 'Country', sum: true, cumulative: 'value'"    || '[value[A]:[NaN, 2, 4], value[B]:[NaN, 2, 4]]'       | ''
        WIDE + 'Total,,,2,6,14\n'         | 'sum: true'                                        || '[value:[2, 6, 14]]'                                 | 'skipped line 5'
        'town;2024-W01;2024-W02\nA;4;5\n' | "where: [town: 'A']"                               || '[value:[4, 5]]'                                     | ''
        CODES                             | 'sum: true'                                        || '[n:[22, 30]]'                                       | 'counts everyone twice'
        CODES                             | "where: [name: 'all']"                             || '[code:[US, US], name:[all, all], n:[11, 15]]'       | ''
        'a,b\n1,2\nday,2020\n1,5\n'       | 'skip: 2'                                          || '[2020:[5]]'                                         | ''
        '# "a", {"b":1} "\nday,n\n1,5\n'  | "columns: 'n'"                                     || '[n:[5]]'                                            | 'skipped 1 line'
        '"day" "n"\n"4" 1 5\n"7" 2 6\n'   | "time: 'day'"                                      || '[n:[5, 6]]'                                         | ''
        'day\tn\n1\t3\t5\n2\t4\t6\n'      | 'from: 4'                                          || '[n:[6]]'                                            | 'as R writes it'
        'day,n\n1,x\n2,5\n3,6\n'          | 'from: 2'                                          || '[n:[5, 6]]'                                         | ''
        daily(3..16)                      | "per: 'week'"                                      || '[n:[77]]'                                           | 'dropped the weeks of 2024-01-01 and 2024-01-15'
        daily(7..13)                      | "per: 'week', weeks: 'mmwr'"                       || '[n:[70]]'                                           | ''
        daily((1..14) - 3)                | "per: 'week'"                                      || '[n:[NaN, 77]]'                                      | 'rows are absent in the week of 2024-01-01'
        daily((1..21) - 10)               | "per: 'week', cumulative: 'n', from: '2024-W02'"   || '[n:[7, 7]]'                                         | ''
        daily((1..21) - 14)               | "per: 'week', cumulative: 'n'"                     || '[n:[NaN, 6, 8]]'                                    | 'no total on the last day'
        daily(1..60)                      | "per: 'month'"                                     || '[n:[496, 1334]]'                                    | ''
        'date,n\n' + ['1 18', '2 06', '2 18', '3 06', '3 18'].collect { "2024-01-0$it:00,1\n" }.join() | "per: 'day'" || '[n:[2, 2]]'               | 'dropped the day'
    }

    def 'a random line list, counted by #period, is its plain tabulation'() {
        given:
        def random = new Random(1)
        def cases = (1..400).collect { [LocalDate.of(2023, 11, 1).plusDays(random.nextInt(200)), random.nextBoolean() ? 'F' : 'M'] }
        file('d.csv', 'onset,sex\n' + cases.collect { it.join(',') + '\n' }.join())
        def plain = cases.findAll { it[1] == 'F' }*.first().findAll { !it.isBefore(LocalDate.parse(from)) && !it.isAfter(LocalDate.parse(to)) }.countBy(key)

        expect:
        numbers("data('d.csv', count: 'n', by: 'sex', per: '$period', from: '$from', to: '$to')['n[F]'].each { println it }").findAll() == plain.sort().values()*.toDouble()

        where:
        period  | from         | to           | key
        'day'   | '2023-12-05' | '2024-03-10' | { LocalDate day -> day }
        'week'  | '2023-12-04' | '2024-03-10' | { LocalDate day -> (day.toEpochDay() + 3).intdiv(7) }
        'month' | '2023-12-01' | '2024-03-31' | { LocalDate day -> day.toString().take(7) }
    }

    def 'the advice #advice works when it is followed'() {
        given:
        file('d.csv', text)

        when:
        def offered = run("data('d.csv'$options)").err.find(advice)
        def result = run("def d = data('d.csv'$options, $offered); println d[d.columns.last()].findAll { !it.isNaN() }.sum()")

        then:
        result.err == ''
        result.out.toDouble() == sum

        where:
        text                                               | options          | advice                             || sum
        LONG                                               | ''               | /where: \[.*]/                     || 17
        LONG                                               | ''               | /by: \[.*]/                        || 136
        LONG                                               | ", by: 'town'"   | /sum: true/                        || 204
        WIDE                                               | ''               | /where: \[.*]/                     || 11
        "day,land,n\n1,Côte d'Or,1\n1,B,2\n"               | ''               | /where: \[.*]/                     || 1
        CASES                                              | ''               | /count: '\w+'/                     || 4
        'town,round,n\nA,1,9\nA,2,3\nA,3,7\n'              | ''               | /time: '\w+'/                      || 19
        'YEAR,WEEK,n\n2017,52,1\n2018,1,2\n'               | ''               | /time: \[.*], weeks: 'iso'/        || 3
        'Year,Month,n\n2017,1,1\n2018,1,2\n'               | ''               | /time: \[.*]/                      || 3
        'year,month,day,n\n2017,12,31,1\n2018,1,1,2\n'     | ''               | /time: \[.*]/                      || 3
        'week,n\n201752,1\n201801,2\n'                     | ''               | /weeks: 'iso'/                     || 3
        'time,n\n201712,1\n201801,2\n'                     | ''               | /dates: '\w+'/                     || 3
        'week,n\n2025-W52,1\n2025-W53,2\n'                 | ''               | /weeks: '\w+'/                     || 3
        'date,n\n1/22/20,1\n1/23/20,2\n'                   | ''               | /dates: '.*?'/                     || 3
        'date,n\n2024-01-06,1\n2024-01-13,2\n'             | ", per: 'week'"  | /weeks: '\w+'/                     || 3
        daily(3..16)                                       | ", per: 'week'"  | /from: .*'/                        || 77
        'day,n\n1,1\n2,X\n3,?\n4,2\n5,4\n'                 | ''               | /missing: \[.*?]/                  || 7
    }

    def '#options is refused: #message'() {
        given:
        file('d.csv', text)

        expect:
        refusal("data('d.csv', $options)").contains(message)

        where:
        text                                 | options                               || message
        LONG                                 | "where: [town: ['A', 'C']], sum: true" || "no row has 'C'"
        LONG                                 | "sum: true, per: 'week'"              || 'per: needs dates'
        LONG                                 | "sum: true, weeks: 'iso'"             || 'needs the year'
        LONG                                 | "sum: true, from: '2024-01-01'"       || 'holds numbers'
        LONG                                 | 'sum: true, from: 3'                  || 'the rows run from 1 to 2'
        'day,cases\n1,5'                     | "dated: 'start'"                      || 'how long its period is'
        LONG                                 | "per: 'year'"                         || "'day' or 'month' or 'week'"
        CASES                                | "count: 'n', cumulative: 'id'"        || 'no meaning'
        daily(1..9)                          | "from: '01/02/2024'"                  || 'in one way only'
        daily(1..9)                          | 'from: 2'                             || 'which date is time 0'
        daily(2..9)                          | "per: 'week'"                         || 'one whole week'
        'week,n\n2024-W05,1\n2024-W06,1\n'   | "per: 'month'"                        || 'not within one month'
        'week,n\n2024-05,1\n2024-06,1\n'     | "time: 'week'"                        || 'numbered in two ways'
        'week,n\n2024-W05,1\n2024-02-12,1\n' | "time: 'week'"                        || 'is not a week'
        'month,n\n2024-12,1\n2024-13,1\n'    | "time: 'month'"                       || 'is no month of 2024'
        'day,n\n1,1,200\n2,1,300\n'          | "time: 'day'"                         || 'needs quotes'
        LONG.replace('128', '12B')           | 'sum: true'                           || 'd.csv:9'
    }

    /** The count on each day is its number in 2024. */
    private static String daily(List<Integer> days) {
        'date,n\n' + days.collect { "${LocalDate.ofYearDay(2024, it)},$it\n" }.join()
    }
}
