package org.sirworkbench.flat.lower

import java.nio.file.Path
import org.sirworkbench.ScriptSpecification
import org.sirworkbench.cli.Scripts
import org.sirworkbench.diagnostic.SirException
import org.sirworkbench.analysis.Inputs

/** A parameter that has also given a model its structure cannot part from it. */
class StructureSpec extends ScriptSpecification {
    static final String STAGES = '''def n = 4
        model {
            strata stage: 1..n
            flow I[stage] >> I[stage + 1], n*gamma*I[stage]
            params gamma: 0.25
            initial I: [1: 10]
        }
        def s = scenario {}
        '''
    static final String OPTIONAL = '''model {
            dX = -X + 0*nu
            if (nu > 0) { dY = nu } else { dY = 0 }
            initial X: 1
            time 0..1
        }
        def s = scenario {}
        '''

    def 'the number of stages cannot be #how'() {
        expect:
        refusal(STAGES + use, *options).contains("'n' also sizes the strata, so it cannot be $how")

        where:
        use                                                                                        | options          || how
        'scenario(from: s) { params n: 2 }'                                                        | []               || 'set'
        'scenario { params n: steps(0: 4, 5: 2) }'                                                 | []               || 'set'
        ''                                                                                         | ['--set', 'n=2'] || 'set'
        'scenario { after(5) { n *= 2 } }'                                                         | []               || 'changed'
        "scenario { slider 'n', 1..9 }"                                                            | []               || 'given a slider'
        "sweep(s) { vary n: [2, 8]; measure x: last('I') }"                                        | []               || 'varied'
        "sensitivity(s, seed: 1) { vary n: uniform(2, 8); measure x: last('I') }"                  | []               || 'varied'
        'fit(s, data(day: [1, 2], y: [9, 8])) { estimate n: 1..9; observe y: poisson(mean: I) }.aic' | []             || 'varied'
    }

    def 'nor by Java code, and it gets no slider'() {
        given:
        def scenario = Scripts.run(STAGES, Path.of('x.sir'))[0]

        when:
        Inputs.of(scenario).with('n', 2)

        then:
        thrown(SirException)
        Inputs.of(scenario).names() == ['gamma', 'I']

        when:
        scenario.derive().param('n', 2).build()

        then:
        thrown(SirException)
    }

    def 'it is followed through #before #line'() {
        given:
        file('lib.sir', 'def n = 2\ndef labels = 1..n')

        expect:
        refusal("$before\nmodel { $line; dX = n; initial X: 0 }\nscenario { params n: 3 }").contains("'n' also $words")

        where:
        before                                                  | line                               || words
        'def n = 2; def labels = (1..n).collect { "s$it" }'     | 'strata g: labels'                 || 'sizes'
        'def n = 2, labels = []; n.times { labels << it }'      | 'strata g: labels'                 || 'sizes'
        'def n = 2, labels = []; for (i in 1..n) labels.add(i)' | 'strata g: labels'                 || 'sizes'
        'def n = 2; def labels() { 1..n }'                      | 'strata g: labels()'               || 'sizes'
        "include 'lib.sir'"                                     | 'strata g: labels'                 || 'sizes'
        'def n = 2'                                             | 'strata g: 1..3; dY[g] = Y[n - 1]' || 'picks'
        'def n = 1, rates = [1, 2]'                             | 'dY = rates[n]'                    || 'picks'
        'def n = 2'                                             | 'dY = (1..n).sum()'                || 'is read by Groovy'
        'def n = 2; def many = n > 2'                           | 'if (many) { dY = 1 }'             || 'decides'
    }

    def 'what leaves the structure alone runs without a word: #script'() {
        when:
        def result = run(script)

        then:
        result.err == ''
        near(result.out.readLines()*.toDouble(), expected)

        where:
        script << [
            STAGES + "println scenario { params n: 4, gamma: 0.5; time 0..1 }.last('I[1]')",
            "def make(n) { model { strata g: 1..n; dX[g] = n; params n: n } }\n[2, 3].each { k -> println scenario { model make(k); initial X: 0; time 0..1 }.last('X') }",
            "def k = 1; def v = vector(a: k, b: k)\nmodel { strata g: v.labels; dX[g] = k }\nprintln scenario { params k: 3; initial X: 0; time 0..1 }.last('X')",
            '''def k = 1; model { dX = k; initial X: 0; time 0..1 }; def a = scenario { params k: k }; def cfg = [start: 2*k]
                model { if (a.last('X') > 0) { dY = k }; initial Y: cfg.start; time 0..1 }
                println scenario { params k: 5 }.last('Y')''',
            'def nu = 1\n' + OPTIONAL + "println scenario { params nu: 2 }.last('Y'); println sweep(s) { vary nu: [3, 4]; measure y: last('Y') }['y'][1]",
        ]
        expected << [10 * Math.exp(-2), [4, 9], 6, 7, [2, 4]]
    }

    def 'a value that would take the other branch of an if is refused'() {
        expect:
        refusal('def nu = 0\n' + OPTIONAL + 'scenario { params nu: 2 }').contains('decides it the other way')
        with(run('def nu = 0\n' + OPTIONAL + "println sweep(s) { vary nu: linspace(0, 1, 40); measure y: last('Y') }['y'][0, 39]")) {
            out == '[0.0, NaN]\n'
            err.contains('decides it the other way')
        }
        run('def nu = 0\n' + OPTIONAL + "println scenario { after(0.5) { nu = 1 } }.last('Y')").err.contains('does not follow')
    }

    def 'a model whose own value differs from the script variable is warned of'() {
        expect:
        run(STAGES.replace('gamma: 0.25', 'gamma: 0.25, n: 2') + "println s.last('I')").err.contains("the script's 'n' sizes the strata")
    }
}
