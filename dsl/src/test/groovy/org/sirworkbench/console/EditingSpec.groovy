package org.sirworkbench.console

import java.nio.file.Files

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.script.Product

/** What the editor makes of a script's text. It needs no window. */
class EditingSpec extends ScriptSpecification {
    def 'this is one statement: #statement'() {
        given:
        def text = "a = 1\n$statement\nb = 2"
        def statements = new Statements(text)

        expect:
        (6..6 + statement.size()).every { offset -> statements.at(offset).get().with { text.substring(start(), end()) } == statement }

        where:
        statement << [
                'plot a,\n    b', 'x = 1 +\n  2', 'list\n  .sum()', 'if (a)\n  b()\nelse\n  c()', 'if (a) {\n}\nelse {\n}', 'def f()\n{\n}',
                'x = a\n  ? 1\n  : 2', "text '''one (\n\nplot two'''", 'x = [\n// ]\n1]', '@Memoized\ndef f() { }', 'import java.time.*', 'i++',
                'x = ~/a+/', 'try { a() }\ncatch (e) { }', 'x = "${a} {"',
        ]
    }

    def 'a part runs alone: #text'() {
        given:
        def statements = new Statements(text)
        def part = statements.at(0).get().with { statements.part('test.sir', start(), end()).text() }

        expect:
        numbers(part) == printed

        where:
        text                                                                          | printed
        'println f(2)\nprintln((\n1))\ndef f(x) { new P().k*x }\nclass P { int k = 3 }' | [6]
        'println 1\ndef broken() { 1 +* 2 }'                                          | [1]
        'class P { }\nprintln 1'                                                      | []
        'import java.time.*\nprintln 1'                                               | []
    }

    def 'the fault in #line is seen without a run'() {
        expect:
        Faults.in(SIR + 'def base = scenario { }\n' + line, folder.resolve('a.sir')).collect { it.at().with { excerpt().substring(column() - 1, column() - 1 + length()) } } == marked

        where:
        line                                               | marked
        'x = 2^3'                                          | ['^']
        'plot base, show: [1'                              | ['[']
        'sumary base'                                      | ['sumary']
        'scenario { parms beta: 1 }'                       | ['parms']
        'scenario { after(3) { bta *= 0.5 } }'             | ['bta']
        "scenario { model 'SEIR'; params sigam: 1 }"       | ['sigam']
        'model { dX = -gama*X }'                           | ['gama']
        'plot bsae, titel: "A"'                            | ['bsae', 'titel']
        'model { dX = -beta2*X + beta3 }'                  | []
        "include 'absent.sir'; scenario { params bta: 1 }" | []
        'data(day: [1], date: [2])'                        | []
    }

    def 'looking for faults runs nothing of the script, not even at compile time'() {
        given:
        def mark = "System.setProperty('sir.ran', 'yes')"
        def script = """@groovy.transform.ASTTest(value = { $mark }) def x = 1
            class A { static { $mark } }
            @groovy.transform.BaseScript Script base
            model { dX = -X; params k: $mark }
            $mark
            if (1 < x < 2) { }"""

        expect:
        Faults.in(script, folder.resolve('a.sir'))*.message() == ['comparisons cannot be chained']
        System.getProperty('sir.ran') == null
    }

    def 'the names of an included script are known'() {
        given:
        file('models.sir', SIR)

        expect:
        Faults.in("include 'models.sir'\nscenario { params gama: 1, beta: 1 }", folder.resolve('a.sir'))*.remedy() == ["did you mean 'gamma'?"]
    }

    def 'no example is underlined'() {
        expect:
        Product.examples().values()*.size().sum() > 15
        Product.examples().values().collectMany { files -> files.collectMany { Faults.in(Files.readString(it), it) } } == []
    }

    def 'options and help come from the manual'() {
        given:
        def lexicon = Lexicon.get()

        expect:
        lexicon.optionsOf('plot').containsAll(['show', 'log', 'to', 'xlabel'])
        lexicon.optionsOf('data').containsAll(['where', 'per'])
        lexicon.optionsOf('stochastic').containsAll(['runs', 'seed', 'method'])
        lexicon.optionsOf('phase').containsAll(['ylim', 'width', 'x']) && !lexicon.optionsOf('phase').contains('stacked')
        lexicon.optionsOf('diagram').containsAll(['width', 'dpi']) && !lexicon.optionsOf('diagram').contains('ylim')
        ['fit', 'posterior', 'matrix'].collect { lexicon.passage(it).get().page() } == ['fitting.md', 'fitting.md', 'groups.md']
        lexicon.optionsOf('params').empty
        lexicon.passage('plot log:').get().markdown().contains('log')
        ['flow', 'sweep', 'negBinomial', 'peak'].every { lexicon.passage(it).get().markdown().contains(it) }
    }
}
