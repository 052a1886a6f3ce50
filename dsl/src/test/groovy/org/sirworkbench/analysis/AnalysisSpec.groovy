package org.sirworkbench.analysis

import org.sirworkbench.ScriptSpecification
import org.sirworkbench.library.BuiltIns

/** R0 and equilibria against textbook formulas. */
class AnalysisSpec extends ScriptSpecification {
    static final String VALUES = 'def b = 0.6; def g = 0.2; def s = 0.25; def m = 0.01; def p = 0.3\n'
    static final String PREDATION = 'model { dx = 1.1*x - 0.4*x*y; dy = 0.1*x*y - 0.4*y }\ndef run = scenario { initial x: 10, y: 10 }\n'
    static final String VECTOR = '''model { dSh = -b*Sh*Iv/Nh; dIh = b*Sh*Iv/Nh - g*Ih; dRh = g*Ih; Nh = Sh + Ih + Rh
        dSv = s*(Sv + Iv) - p*Sv*Ih/Nh - s*Sv; dIv = p*Sv*Ih/Nh - s*Iv }
        def run = scenario { initial Sh: 99, Ih: 1, Sv: 500 }
        '''

    def 'R0 of #name'() {
        expect:
        near(numbers(VALUES + "model { $equations }\nprintln scenario { initial S: 990, I: 10 }.r0"), r0)

        where:
        name               | equations                                                                                                              || r0
        'SEIR with births' | 'dS = m*N - b*S*I/N - m*S; dE = b*S*I/N - (s + m)*E; dI = s*E - (g + m)*I; dR = g*I - m*R'                             || 0.6 * 0.25 / (0.26 * 0.21)
        'a written total'  | 'dS = m*(S + I + R) - b*S*I/(S + I + R) - m*S; dI = (b*S/(S + I + R) - g - m)*I; dR = g*I - m*R'                       || 0.6 / 0.21
        'asymptomatics'    | 'f = b*(I + A/2)/N; dS = -f*S; dE = f*S - s*E; dI = p*s*E - g*I; dA = (1 - p)*s*E - g*A; dR = g*(I + A)'               || 3 * (0.3 + 0.35)
        'two strains'      | 'dS = -b*S*I/N - S*J/N; dI = b*S*I/N - g*I; dJ = S*J/N - s*J; dR = g*I + s*J'                                          || 4
        'named pieces'     | 'inf = b*S*I/N; out = g + m; dS = -inf; dI = b*S*I/N - out*I; dR = g*I; dD = m*I; dC = inf'                            || 0.6 / 0.21
        'a leaky vaccine'  | 'dS = -b*S*I/N - m*S; dV = m*S - (1 - p)*b*V*I/N; dI = b*I*(S + (1 - p)*V)/N - g*I; dR = g*I'                          || 3
        'newborn vaccine'  | 'dS = m*N - p*m*N - b*S*I/N - m*S; dI = b*S*I/N - (g + m)*I; dR = p*m*N + g*I - m*R'                                   || 0.6 / 0.21
        'a given state'    | 'dS = -b*S*I/N; dI = b*S*I/N - g*I; dR = g*I; diseaseFree S: 500, R: 500'                                              || 1.5
        'water'            | 'dS = -b*S*W/1000; dI = b*S*W/1000 - g*I; dR = g*I; dW = p*I - s*W'                                                    || 3 * 0.3 / 0.25
        'relapse'          | 'flow S >> I, b*S*I/N; flow I >> L, g*I; flow L >> I, s*L; flow L >> R, s*L'                                           || 6
        'a reaction'       | 'flow S + I >> 2*I, b*S*I/N; flow I >> R, g*I'                                                                         || 3
        'saturation'       | 'dS = -S*(1 - exp(-b*I/N)); dI = S*(1 - exp(-b*I/N)) - g*I; dR = -dS - dI'                                             || 3
        'one equation'     | 'dS = 0; dI = b*I*(1 - I/1000) - g*I; infected I'                                                                      || 3
    }

    def 'host and vector have an R0, and a herd threshold that warns until the hosts are named'() {
        expect:
        near(numbers(VALUES + VECTOR + 'println run.r0'), Math.sqrt(0.6 * 0.3 * 5 / (0.2 * 0.25)))
        near(numbers(VALUES + VECTOR + 'println run.herdThreshold'), 1 - 1 / 18)
        run(VALUES + VECTOR + 'println run.herdThreshold').err.contains('hosts Sh')
        run(VALUES + VECTOR.replace('Nh = ', 'hosts Sh; Nh = ') + 'summary run').err == ''
        refusal(VALUES + VECTOR.replace('Nh = Sh + Ih + Rh', '').replace('Nh', 'N')).contains('several populations')
    }

    def 'Rt follows the state and the interventions, and R0 does not'() {
        when:
        def (r0, early, late, left) = numbers('''model { dS = -b*S*I/N; dI = b*S*I/N - I/10; dR = I/10; N = S + I + R }
            def s = scenario { params b: 0.3; initial S: 999, I: 1; during(0..20) { b /= 2 } }
            println s.r0; println s.rt(0); println s.rt(50); println s.value('S', 50)''')

        then:
        near([r0, early, late], [3, 1.5 * 0.999, 3 * left / 1000])
    }

    def 'rates that vary with time are warned of, unless the model says what to use'() {
        expect:
        run("model { flow S >> I, (2 + a*cos(t))*S*I; flow I >> R, I; $line }\nprintln scenario { params a: 1; initial S: 1 }.r0").with { [out.toDouble(), err.contains('vary with time')] } == result

        where:
        line            || result
        ''              || [3d, true]
        'unforced a: 0' || [2d, false]
    }

    def 'an equilibrium is found with a conserved total and a counter'() {
        when:
        def found = numbers('''model { flow S >> I, 0.6*S*I/N; flow I >> R, 0.2*I; flow R >> S, 0.01*R; dC = 0.6*S*I/N }
            def e = scenario { initial S: 999, I: 1 }.equilibrium
            [e['S'], e['I'], e.eigenvalues.size(), e.eigenvalues[0].real, e.period, e.stable ? 1 : 0].each { println it }''')
        double infected = (1000 - 1000 / 3) / 21
        double trace = -0.0006 * infected - 0.01

        then:
        near(found, [1000 / 3, infected, 2, trace / 2, 2 * Math.PI / Math.sqrt(0.0006 * infected * 0.21 - trace * trace / 4), 1])
    }

    def 'the equilibrium of #model is #state'() {
        expect:
        run("println scenario { model '$model'; $lines }.equilibrium").out.trim() == state

        where:
        model            | lines            || state
        'SIR'            | ''               || 'S = 10000, I = 0, R = 0 (not stable)'
        'SIR'            | 'params R0: 0.5' || 'S = 10000, I = 0, R = 0 (stable)'
        'SIS'            | ''               || 'S = 3333.33, I = 6666.67 (stable)'
        'SIRvaccination' | ''               || 'S = 2500, I = 0, R = 7500 (stable)'
        'SI'             | ''               || 'S = 0, I = 1.00001 (stable)'
    }

    def 'of two strains the stronger one remains'() {
        expect:
        near(numbers('''model { dS = 0.01*(1 - S) - S*I - 2*S*J; dI = S*I - 0.21*I; dJ = 2*S*J - 0.21*J }
            def e = scenario { initial S: 0.9, I: 0.1, J: 0.001 }.equilibrium
            println e['S']; println e['I'] + 1'''), [0.105, 1])
    }

    def 'predator and prey have an equilibrium but no R0'() {
        expect:
        near(numbers(PREDATION + "println run.equilibrium['x']; println run.equilibrium.period"), [4, 2 * Math.PI / Math.sqrt(0.44)])
        refusal(PREDATION + 'println run.r0').contains('no meaning')
        run(PREDATION + 'summary run').with { status == 0 && out.contains('Peak x') && !out.contains('R0') }
    }

    def 'an outflow that does not stop is solved, and has an R0 but no steady state'() {
        given:
        def script = 'model { dS = -S*I - v; dI = S*I - I; dR = I + v }\ndef s = scenario { params v: 0.001; initial S: 2, I: 0.1; time 0..1 }\n'

        expect:
        near(numbers(script + "println s.last('S') + s.last('I') + s.last('R')"), 2.1)
        near(numbers(script + 'println s.r0'), 2.1)
        refusal(script + 'println s.rc').contains('no steady state')
    }

    def 'summary counts no one immune at the start as a case, and says when the run ends early'() {
        given:
        double cases = finalSize(3 * 0.6, 599, 1)

        expect:
        run(SIR + 'summary scenario { initial S: 599, R: 400 }').out.with { it =~ /Attack rate +${Math.round(cases / 10)}%/ && !it.contains('ended before') }
        run(SIR + 'summary scenario { time 0..30 }').out.contains('ended before the epidemic did')
        run(SIR + 'summary scenario { initial S: 299, R: 700 }').out =~ /epidemic occurs from this start +no/
    }

    def 'compare gives the infections averted'() {
        when:
        run(SIR + "compare scenario('A') { }, scenario('B') { params beta: 0.2 }, to: 'c.csv'")

        then:
        near(folder.resolve('c.csv').readLines().find { it.startsWith('Infections averted') }.split(',')[2].toDouble(), finalSize(3, 999, 1) - finalSize(2, 999, 1))
    }

    def 'the built-in #name, printed and read back, runs to the same rows'() {
        expect:
        run(sir('models', name).out + 'csv()').with { [out, err] } == [run("csv scenario { model '$name' }").out, '']

        where:
        name << BuiltIns.names()
    }
}
