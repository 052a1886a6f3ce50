package org.sirworkbench.script.words

import org.sirworkbench.ScriptSpecification

class ErrorsSpec extends ScriptSpecification {
    def 'an error has its place, an excerpt, a marker and a remedy'() {
        expect:
        refusal(SIR + 'scenario {\n    params beta: 0.3, gama: 0.1\n}') == '''test.sir:9:23: error: nothing in this model is called 'gama'
    params beta: 0.3, gama: 0.1
                      ^^^^
    did you mean 'gamma'?
    more: sir explain E201
'''
    }

    def 'the marker is under the slip itself: #script'() {
        expect:
        refusal(script).startsWith("test.sir:1:${script.indexOf(slip) + 1}:")

        where:
        script                                              | slip
        "scenario { model 'SIR'; initial S: 10,000, I: 1 }" | ',000'
        'scenario { params beta = 0.3 }'                    | '='
        'model { dS = -beta S }'                            | ' S }'
    }

    def 'all faults of a model and its scenario come at once'() {
        when:
        def said = refusal('model {\n dS = -a*S*missing\n a = b\n b = a\n dS = 1\n dcases = 2*S\n}\nscenario {\n initial s: 1\n time 5..0\n}')

        then:
        said.findAll(/test.sir:(\d+):\d+: error/) { it[1] } == ['2', '3', '5', '6', '9', '10']
        said.contains('test.sir:2:2: note: the first is here')
    }

    def 'the model line #line is refused with: #words'() {
        when:
        def said = refusal("model {\n dA = 1\n $line\n dZ = 1\n}\nprintln scenario { initial A: 1 }.last('A')")

        then:
        said.startsWith('test.sir:3:')
        said.contains(words)

        where:
        line                                 || words
        'dS/dt = -S'                         || 'write: dS = -S'
        "S' = -S"                            || 'write: dS = -S'
        'dS <- -S'                           || 'write: dS = -S'
        'flow S -> I, S'                     || 'write: flow S >> I, S'
        'S -> I, S'                          || 'write: flow S >> I, S'
        "dS = -S # it's decay"               || "write: dS = -S // it's decay"
        'dS = −2×S'                          || 'write: dS = -2*S'
        'unit “days”'                        || 'write: unit "days"'
        'dS = S^2'                           || 'write: dS = S**2'
        'dS = 2S'                            || 'write: dS = 2*S'
        'dS = 0 < t < 5 ? 1 : 0'             || '0 < t && t < 5'
        'dS = S**2**3'                       || 'S**(2**3)'
        'dS = (1 + S'                        || "'(' is never closed"
        'dS = 1 + * S'                       || 'doubled operator'
        'dS = 0,3*S'                         || 'not expected'
        'dS = A (1 - S)'                     || 'write A*(…)'
        'dS = ln(S)'                         || 'write log'
        'dS = -S(t)'                         || 'without (t)'
        'dS = exp(1, 2)'                     || 'one argument'
        'params k = 1, m = 2'                || 'write: params k: 1, m: 2'
        'flow S >> I'                        || 'needs one rate'
        'S >> I'                             || 'flow S >> I, rate'
        'flow S >> I >> R, 1'                || 'one arrow'
        'dA += 1'                            || 'one equation'
        'A = 5'                              || 'initial A:'
        't = 5'                              || 'reserved'
        'dr = A'                             || 'initial r: 0'
        'for (i in 1..2) { dS = 1 }'         || 'not loops'
        'if (t < 5) { k = 1 }'               || 't < 20 ? a : b'
        'dS = k'                             || "'k' has no value"
        'dS = 010'                           || 'cannot start with 0'
        'flow S >> I, 1'                     || 'drains S below zero at t = 0'
        'dS = sqrt(3 - A)'                   || 'dS is not a number (NaN) at t = 2'
        'dS = 1/S'                           || 'dS is infinite at t = 0'
        'dS = A + S**2'                      || 'S blows up'
        'dS = S < 1 ? 1 : -1'                || 'stalls on dS at t = 1'
        'flow S >> I, S; initial S: -1'      || 'cannot be negative'
        'dS = S; initial S: N - 1'           || 'params N'
    }

    def 'the script line #line is refused with: #words'() {
        when:
        def said = refusal(SIR + "def s = scenario { }\n$line")

        then:
        said.startsWith('test.sir:9:')
        said.contains(words)

        where:
        line                                                   || words
        'plto s'                                               || "did you mean 'plot'"
        "plot s, xlable: 'a'"                                  || "did you mean 'xlabel'"
        "plot s, show: ['X']"                                  || "nothing in this model is called 'X'"
        'plot s, show: [I]'                                    || "quoted: 'I'"
        "plot s, to: 'a.jpg'"                                  || '.png or .svg'
        "csv s, to: 'test.sir'"                                || 'destroy the script'
        "csv s, to: 'test.sir/a.csv'"                          || 'cannot write'
        "println s.peek('I')"                                  || "did you mean 'peak'"
        'println s.herdTreshold'                               || "did you mean 'herdThreshold'"
        "println s.value('I', 500)"                            || 'outside the run'
        "println s.total('I')"                                 || 'not a named flow'
        "println s['I']/2"                                     || 'collect'
        'println([1][3].abs())'                                || 'null'
        "println 'x'.toDouble()"                               || 'NumberFormatException'
        'def f(x) { f(x) }; f(1)'                              || 'calls itself'
        'params beta: 1'                                       || 'belongs inside'
        'scenario { after(17/11/2025) { beta = 0 } }'          || 'looks like a date'
        "println s.value('I', 2025-11-17)"                     || 'looks like a date'
        'scenario { initial S: 10,500 }'                       || 'initial S: 10_500'
        'scenario { params beta: 2,5 }'                        || 'params beta: 2.5'
        'model { dS = -beta S I/N }'                           || '-beta*S*I/N'
        "println s.peak('I').round()"                          || "peak('I').value"
        'scenario { parms beta: 1 }'                           || "did you mean 'params'"
        'scenario { params beta: 1, beta: 2 }'                 || 'twice'
        'scenario { params S: 1 }'                             || 'initial S:'
        "scenario { params beta: '0.3' }"                      || 'leave out the quotes'
        'scenario { params beta: 0/0 }'                        || 'NaN'
        'scenario { time 5..5 }'                               || 'empty'
        'scenario { time 0..1e9 }'                             || 'the limit is'
        "scenario { solver 'rk4' }"                            || 'dt'
        "scenario { solver 'dp835' }"                          || "did you mean 'dp853'"
        "include 'nowhere.sir'"                                || 'no file'
        "include 'test.sir'"                                   || 'includes itself'
        "println 'a"                                           || 'never closed'
    }

    def 'a run that means something else warns that #words'() {
        when:
        def result = run(SIR + "def s = $scenario\nprintln s.last('R')")

        then:
        result.status == 0
        result.err.contains(words)

        where:
        scenario                                                                              || words
        "scenario { model { dR = -R; params R0: 1; initial R: R0 }; at(1) { R0 = 2 } }" || 'read only at the start'
        '{ k = 1; model { dR = -k*R }; k = 2; scenario { initial R: 1 } }()' || "copied 'k' when it was 1"
        'scenario { beta = 0.5 }'                                                             || "leaves the model's 'beta' as it is"
        'scenario { params cut: 30; during(20..21) { beta *= 1 - cut } }'                     || 'S to I runs backward from t = 20'
        'scenario { model { dS = -S*I; dI = S*I - g*I; dR = g*I }; params g: -1; initial S: 1, I: 1; time 0..1 }' || 'I to R runs backward'
        'scenario { model { dS = -S*I; dI = S*I - I; dR = -I }; initial S: 1, I: 1 }'         || 'R is below zero'
        'scenario { stochastic runs: 2, seed: 1; when(I > 5) { beta *= 0.5 } }.runs[0]'       || 'the scaling compounds'
    }

    def 'net flows, oscillators and a variable that is passed on do not warn'() {
        expect:
        run('''println scenario { model { flow A >> B, A - B }; initial A: 1, B: 3 }.last('A')
            println scenario { model { dX = Y; dY = -X }; initial X: 1; time 0..9 }.last('X')
            println scenario { model 'SIR'; R0 = 2; params R0: R0 }.r0''').err == ''
    }

    def 'what follows #before on its line is read in its own place'() {
        expect:
        numbers("$before; initial X: 100 }.last('X').with { println it }") == [100d]
        refusal("$before; initial X: 010 }").contains('cannot start with 0')

        where:
        before << ['model { dX = 0 }; scenario { time -10..20', "model { dX = 0 }; scenario('😀😀') { time 0..1"]
    }

    def 'a missing brace is blamed on its own block'() {
        expect:
        refusal(SIR + 'scenario {\n    during(1..2) {\n        beta = 1\n}\nplot()').startsWith('test.sir:9:18')
    }

    def 'a line that Groovy would drop is refused outside equations'() {
        expect:
        refusal('def a = 1\n    + 2\nprintln a').contains('would be dropped')
    }
}
