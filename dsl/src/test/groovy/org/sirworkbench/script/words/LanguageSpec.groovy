package org.sirworkbench.script.words

import java.nio.charset.Charset
import org.sirworkbench.ScriptSpecification

class LanguageSpec extends ScriptSpecification {
    def 'SIR meets its closed forms whatever the step'() {
        expect:
        near(numbers(SIR + "def s = scenario { time 0..400, step: $step }\nprintln s.peak('I').value\nprintln s.last('R')\nprintln s['infections'].sum()"),
                [peakSize(3, 999, 1), finalSize(3, 999, 1), finalSize(3, 999, 1) - 1])

        where:
        step << [0.1, 7, 400]
    }

    def 'the equation dX = #rate gives #value'() {
        expect:
        near(numbers("def k = 3; def rates = [2, 5]; def cfg = [b: 7]; def twice = { 2*it }\ndef half(x) { x/2 }\n" +
                "model {\n dX = $rate\n K = 4\n initial X: 0\n}\nprintln scenario { time 0..1 }.last('X')"), value)

        where:
        rate                                        || value
        '1/2'                                       || 0.5
        '50000*50000'                               || 2.5e9
        '-2**2'                                     || -4
        '2**-1'                                     || 0.5
        '(K) - 1*2'                                 || 2
        '3*(K) + 1'                                 || 13
        '(Math.PI) - pi + 1'                        || 1
        '1 // one\n\n // two\n + 2*3\n - 4\n * 2'   || -1
        't < 0.25 ? 4 : 0\n + 4'                    || 4
        '7 % 4 + max(1, 2, 3) + Math.abs(-1)'       || 7
        '!(t < 0.5) && true || false'               || 0.5
        'floor(10*t)'                               || 4.5
        'k + rates[1] + cfg.b + cfg["b"]'           || 22
        'twice(t) + half(k)'                        || 2.5
        '1e3*exp(-(t - 0.6)**2/1e-8)'               || 0.1 * Math.sqrt(Math.PI)
        '1e4*max(0, 1 - 1e4*abs(t - 0.3))'          || 1
        'sin(2*pi*t) > 0.9999999 ? 1 : 0'           || Math.acos(0.9999999) / Math.PI
        'steps(0: 1, 0.5: 3) + linear(0: 0, 1: k)'  || 3.5
    }

    def 'the Groovy #code gives #value'() {
        expect:
        near(numbers("def f() { $code }\nprintln f()"), value, 1e-12)

        where:
        code                                        || value
        '0.3/330_000_000'                           || 0.3d / 330e6d
        '330_000_000*100'                           || 33e9
        'def n = 2_000_000_000; n += n; n'          || 4e9
        'def m = [a: 2_000_000_000]; m.a *= 2; m.a' || 4e9
        '[2_000_000_000, 2_000_000_000].sum()'      || 4e9
        '10**20'                                    || 1e20
        'def N = 5; (N) - 1'                        || 4
        '(0.1..0.3).step(0.1).size()'               || 3
        '"a^b # c".size() + ("x" =~ /^x/).count'    || 8
        'exp(0) + [5, 6, 7][4/2]'                   || 8
    }

    def 'script variables are copied when the block runs'() {
        expect:
        near(numbers('''def k = 1
            model { dX = k; initial X: 0 }
            k = 5
            def runs = [1, 2].collect { day -> scenario { time 0..3; at(day) { X += 10*day } } }
            runs.each { println it.last('X') }'''), [13, 23])
    }

    def 'd names are derivatives or definitions as the model uses them'() {
        expect:
        near(numbers('''model { dx = -delta*x; dtally = dose; dY = -dx; delta = 1/2; dose = 2*dt; dt = 1; initial x: 1, tally: 0 }
            def s = scenario { time 0..2 }
            println s.last('x'); println s.last('tally'); println s.last('Y')'''), [Math.exp(-1), 4, 1 - Math.exp(-1)])
    }

    def 'a scenario that starts r makes a derivative of dr: #lines'() {
        expect:
        near(numbers("""model { di = -i; $lines }
            def a = scenario { initial i: 1, r: 2; time 0..1 }
            println a.last('r'); println scenario(from: a) { initial i: 2 }.last('r')
            println sweep(a) { vary r: [5]; measure end: last('r') }['end'][0]"""), [2 + gain, 2 + doubled * gain, 5 + gain])

        where:
        lines               || gain             | doubled
        'dr = i'            || 1 - Math.exp(-1) | 2
        'dr = 3'            || 3                | 1
        'dr = i; dC = 2*dr' || 1 - Math.exp(-1) | 2
    }

    def 'flows take multiples'() {
        expect: 'P falls as 1/(1 + 2t)'
        near(numbers("model { flow 2*P >> D, P**2 }\ndef s = scenario { initial P: 1; time 0..1 }\nprintln s.last('P'); println s.last('D')"), [1 / 3, 1 / 3])
    }

    def 'a tiny incidence keeps its digits beside a large total'() {
        expect:
        near(numbers("model { out = flow(X >> none, X) }\nprintln scenario { initial X: 1; time 0..100 }['out'][-1]"), Math.exp(-99) - Math.exp(-100))
    }

    def 'a derived scenario inherits all and leaves its base alone'() {
        expect:
        near(numbers('''model { dX = k }
            def a = scenario { params k: 1, X0: 2; initial X: X0; time -2..3 }
            def b = scenario(from: a) { params X0: 4 }
            println b.last('X'); println a.last('X')'''), [9, 7])
    }

    def 'include shares models, variables and methods, with paths relative to each script'() {
        given:
        file('lib/rates.sir', 'def rate = 2\ndef triple(x) { 3*x }')
        file('lib/models.sir', "include 'rates.sir'\ndef growth = model { dX = triple(rate) }")

        expect:
        near(numbers("include 'lib/models.sir'\nprintln scenario { model growth; initial X: 0; time 0..1 }.last('X')\nprintln triple(1)"), [6, 3])
    }

    def 'a script saved as #encoding runs like a clean one'() {
        given:
        def script = folder.resolve('my flu-1.sir')
        script.bytes = (mark + "// café\nmodel { dX = é }\nprintln scenario { params é:\u00A02; initial X: 0; time 0..1 }.last('X').round()\n".replace('\n', '\r\n')).getBytes(Charset.forName(encoding))

        expect:
        sir(script, '--headless').out == '2\n'

        where:
        encoding       | mark
        'UTF-8'        | '\uFEFF'
        'UTF-16LE'     | '\uFEFF'
        'UTF-16BE'     | ''
        'windows-1252' | ''
    }

    def 'an undefined N warns if the population drifts, counters aside'() {
        expect:
        run("model { dS = -S*I/N $births; dI = S*I/N - I/2; dR = I/2; dC = S*I/N }\nprintln scenario { initial S: 99, I: 1 }.last('R')").err.contains('drifts') == warns

        where:
        births || warns
        ''     || false
        '+ 1'  || true
    }

    def 'a chaotic run says that its digits cannot be trusted'() {
        expect:
        run("model { dX = 10*(Y - X); dY = X*(28 - Z) - Y; dZ = X*Y - 8*Z/3 }\nprintln scenario { initial X: 1; time 0..$end }.last('X')").err.contains('chaotic') == warns

        where:
        end || warns
        10  || false
        100 || true
    }
}
