package org.sirworkbench.flat.lower

import org.sirworkbench.ScriptSpecification

/** An intervention that reaches a second flow through a definition. */
class SideEffectsSpec extends ScriptSpecification {
    static final String RATES = 'params R0: 3, gamma: 0.1; initial S: 999, I: 1'

    def '#change on #model warns, and the remedy holds beta'() {
        given:
        def script = { String lines -> "def s = scenario { model '$model'; $lines }\n[0, 100].each { println s.value('beta', it); println s.value('gamma', it) }" }

        when:
        def warning = run(script(change)).err
        def (place, remedy) = (warning =~ /as it was, add (in these braces|to the scenario): (.*)/)[0].tail()
        def mended = run(script(place == 'in these braces' ? change.replace(' }', "; $remedy }") : "$change; $remedy"))
        def (beta, gamma, laterBeta, laterGamma) = mended.out.readLines()*.toDouble()

        then:
        warning.contains('beta is computed from')
        !mended.err
        near(laterBeta, beta, 1e-9)
        laterGamma > gamma

        where:
        model       | change
        'SIR'       | 'after(20) { gamma *= 2 }'
        'SIR'       | 'when(I > 100) { gamma = gamma/0.5 }'
        'SIR'       | 'after(20) { Ip = 3 }'
        'SIR'       | 'every(30) { gamma += 0.01 }'
        'SIRbirths' | 'during(20..200) { gamma *= 2 }'
        'SIRbirths' | 'at(20) { Ip /= 2 }'
    }

    def 'faster recovery with beta held has the final size that SciPy gives'() {
        expect:
        near(numbers("println scenario { model 'SIR'; after(20) { gamma *= 2; beta /= 2 } }.last('R')"), 6056.39, 1e-5)
    }

    def '#what: warning is #warns'() {
        when:
        def result = run("model { $model }\nprintln scenario { after(20) { $change } }.last('I')")

        then:
        result.status == 0
        result.err.contains('is computed from') == warns

        where:
        what                    | model                                                                                                                | change                  | warns
        'equations'             | "beta = R0*gamma; dS = -beta*S*I/N; dI = beta*S*I/N - gamma*I; dR = gamma*I; $RATES"                                 | 'gamma *= 2'            | true
        'named terms'           | "beta = R0*gamma; x = beta*S*I/N; y = gamma*I; dS = -x; dI = x - y; dR = y; $RATES"                                  | 'gamma *= 2'            | true
        'a force of infection'  | "force = R0*gamma*I/N; flow S >> I, force*S; flow I >> R, gamma*I; $RATES"                                           | 'gamma *= 2'            | true
        'groups'                | "strata a: [1, 2]; beta = R0*gamma/2000; flow S[a] >> I[a], beta*S[a]*sum(I); flow I[a] >> R[a], gamma*I[a]; $RATES" | 'gamma *= 2'            | true
        'saying that it should' | "beta = R0*gamma; flow S >> I, beta*S*I/N; flow I >> R, gamma*I; $RATES"                                             | 'gamma *= 2; beta *= 1' | false
        'a change of R0'        | "beta = R0*gamma; flow S >> I, beta*S*I/N; flow I >> R, gamma*I; $RATES"                                             | 'R0 = 1'                | false
        'a leaky vaccine'       | "leaky = 0.3*R0; flow S >> I, R0*S*I/N; flow V >> I, leaky*V*I/N; flow I >> R, gamma*I; $RATES"                      | 'R0 = 1'                | false
        'two shares'            | "q = 1 - gamma; flow S >> I, gamma*R0*S; flow S >> A, q*R0*S; $RATES"                                                | 'gamma = 0.5'           | false
        'one rate, two terms'   | "x = gamma*S; y = gamma*I; dS = -x; dI = x - y + R0; dR = y; $RATES"                                                 | 'gamma *= 2'            | false
    }
}
