package org.sirworkbench.table.read

import org.sirworkbench.ScriptSpecification

class GroupFilesSpec extends ScriptSpecification {
    def 'a matrix is read by label from #form'() {
        given:
        file('contacts.csv', text)

        expect:
        numbers("""def c = matrix('contacts.csv')
            [c['$a', '$a'], c['$a', '$b'], c['$b', '$a'], c['$b', '$b'], c.size(), c.transpose()['$a', '$b']].each { println it }""") == [8.5d, 2d, 4d, 3d, 2d, 4d]

        where:
        form                            | a       | b     | text
        'a plain file'                  | 'young' | 'old' | 'age,young,old\nyoung,8.5,2\nold,4,3\n'
        'columns in another order'      | 'young' | 'old' | ',old,young\nyoung,2,8.5\nold,3,4\n'
        "R's write.csv"                 | '0-17'  | '18+' | '"","0-17","18+"\r\n"0-17",8.5,2\r\n"18+",4,3\r\n'
        "R's write.table"               | 'young' | 'old' | '"young" "old"\n"young" 8.5 2\n"old" 4 3\n'
        'tabs'                          | 'young' | 'old' | '\tyoung\told\nyoung\t8.5\t2\nold\t4\t3\n'
        'semicolons and decimal commas' | 'young' | 'old' | ';young;old\nyoung;8,5;2\nold;4;3\n'
        'labels that are numbers'       | '0'     | '18'  | 'age,0,18\n0,8.5,2\n18,4,3\n'
        'a title and a row of totals'   | 'young' | 'old' | 'Daily contacts\n\nage,young,old\nyoung,8.5,2\nold,4,3\nTotal,12.5,5\n'
    }

    def 'a vector is read by label from #form'() {
        given:
        file('people.csv', text)

        expect:
        numbers("def v = vector('people.csv'$options); [v['young'], v['old'], v.size(), v.sum()].each { println it }") == [2000d, 1000d, 2d, 3000d]

        where:
        form                  | options             | text
        'a plain file'        | ''                  | 'age,people\nyoung,2000\nold,1000\n'
        'a file with no head' | ''                  | 'old,1000\nyoung,2000\n'
        'a file with a total' | ''                  | '# Census\nage,people\nyoung,2000\nold,1000\nAll ages,3000\n'
        'a chosen column'     | ", column: 'later'" | 'age,earlier,later\nyoung,1,2000\nold,2,1000\n'
    }

    def 'labels: names the numbers of #form'() {
        given:
        file('bare.csv', text)

        expect:
        numbers("def x = $word('bare.csv', labels: ['young', 'old']); println x[$index]; println x.sum()") == expected*.toDouble()

        where:
        form                         | word     | text                                     | index            || expected
        'a bare square'              | 'matrix' | '8,2\n4,3\n'                             | "'young', 'old'" || [2, 17]
        "NumPy's savetxt"            | 'matrix' | '8.5e+00 2.0e+00\n4.0e+00 3.0e+00\n'     | "'young', 'old'" || [2, 17.5]
        "R's write.csv"              | 'matrix' | '"","V1","V2"\n"1",8,2\n"2",4,3\n'       | "'young', 'old'" || [2, 17]
        "pandas' to_csv"             | 'matrix' | ',0,1\n0,8,2\n1,4,3\n'                   | "'young', 'old'" || [2, 17]
        'a square under its labels'  | 'matrix' | 'old,young\n3,4\n2,8\n'                  | "'young', 'old'" || [2, 17]
        'a column'                   | 'vector' | 'people\n2000\n1000\n'                   | "'old'"          || [1000, 3000]
        'a row'                      | 'vector' | '2000,1000\n'                            | "'old'"          || [1000, 3000]
    }

    def 'labels: must fit the file'() {
        given:
        file('bad.csv', text)

        expect:
        refusal("matrix('bad.csv', labels: ['a', 'b'])").contains('2 labels need 2 rows of 2 numbers')

        where:
        text << ['1,2,3\n4,5,6\n7,8,9\n', ',b,a\nb,1,2\na,3,4\n']
    }

    def 'what is skipped is said'() {
        given:
        file('people.csv', 'age,people\nyoung,2000\nold,1000\nTotal,3000\n')

        expect:
        run("println vector('people.csv').sum()").err.contains('skipped')
    }

    def 'a model takes its groups from files whose labels come in different orders'() {
        given:
        file('people.csv', 'age,people\nold,1000\nyoung,2000\n')
        file('contacts.csv', ',old,young\nyoung,2,8\nold,3,5\n')
        def ill = (1..500).inject([2000d, 1000d]) { z, round ->
            [2000 * (1 - Math.exp(-0.25 * (8 * z[0] / 2000 + 2 * (z[1] + 1) / 1000))), 1000 * (1 - Math.exp(-0.25 * (5 * z[0] / 2000 + 3 * (z[1] + 1) / 1000)))]
        }

        expect: 'the final sizes solve their implicit equations'
        near(numbers('''def people = vector('people.csv')
            def contacts = matrix('contacts.csv')
            model {
                strata age: people.labels
                flow S[age] >> I[age], 0.05*S[age]*sum(j in age) { contacts[age, j]*I[j]/people[j] }
                flow I[age] >> R[age], 0.2*I[age]
            }
            def s = scenario { initial S: people, I: [old: 1]; time 0..600 }
            println s.last('R[young]'); println s.last('R[old]')'''), [ill[0], ill[1] + 1])
    }

    def 'arithmetic pairs values by label'() {
        given:
        file('home.csv', ',a,b\na,1,2\nb,3,4\n')
        file('work.csv', ',b,a\nb,40,30\na,20,10\n')
        file('people.csv', 'b,50\na,100\n')

        expect:
        near(numbers('''def (home, work) = ['home.csv', 'work.csv'].collect { matrix(it) }
            [home + work*0.5, work - home, work/home, home*work, work.reciprocal(vector('people.csv'))].each { println it['a', 'b'] }'''),
                [12, 18, 10, 40, (20 * 100 + 30 * 50) / 2 / 100])
    }

    def 'a #word with #fault is refused, with its place'() {
        given:
        file('bad.csv', text)

        when:
        def error = refusal("println $word('bad.csv')")

        then:
        error.contains(place)
        error.contains(message)

        where:
        word     | fault               | text                       | place       | message
        'matrix' | 'no labels'         | '8.5,2.5\n4.5,3.5\n'       | 'bad.csv:1' | 'needs labels'
        'matrix' | 'only symmetry'     | '8,2,1\n2,5,3\n1,3,4\n'    | 'bad.csv:1' | 'labels:'
        'matrix' | 'an empty cell'     | ',a,b\na,1,2\nb,,4\n'      | 'bad.csv:3' | "no value for 'b' in column 'a'"
        'matrix' | 'a repeated column' | ',a,a\na,1,2\nb,3,4\n'     | 'bad.csv:1' | "'a' is repeated"
        'matrix' | 'a long row'        | ',a,b\na,1,2\nb,3,4,5\n'   | 'bad.csv:3' | 'more cells'
        'vector' | 'a repeated label'  | 'age,n\na,1\na,2\n'        | 'bad.csv:3' | "'a' is repeated"
        'vector' | 'two columns'       | 'age,x,y\na,1,2\nb,3,4\n'  | 'bad.csv:2' | 'column:'
        'vector' | 'no numbers'        | 'age,n\na,many\nb,a few\n' | 'bad.csv'   | 'no labelled numbers'
    }
}
