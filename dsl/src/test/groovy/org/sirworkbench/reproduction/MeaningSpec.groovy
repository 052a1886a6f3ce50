package org.sirworkbench.reproduction

import org.sirworkbench.ScriptSpecification

/** Cases, thresholds and summaries, against closed forms and against the runs that they describe. */
class MeaningSpec extends ScriptSpecification {
    static final String CLOSED = 'flow S >> I, b*S*I/1000; flow I >> R, 0.1*I; params b: 0.3'
    static final String BITES = 'flow S >> I, 0.1*S*V/1000; flow I >> R, 0.1*I; flow U >> V, 0.2*U*I/1000; flow V >> U, 0.1*V; initial U: 2000'
    static final String AGEING = '''strata a: 1..2; flow S[a] >> I[a], 0.0003*S[a]*sum(I); flow I[a] >> R, 0.1*I[a]
        flow none >> S[1], 1; flow S[1] >> S[2], 0.001*S[1]; flow I[1] >> I[2], 0.001*I[1]; flow S[2] >> none, 0.001*S[2]'''
    static final String SPECIES = '''strata k: ['human', 'mosquito']; flow I[k] >> R[k], 0.1*I[k]
        flow S['human'] >> I['human'], 0.0003*S['human']*I['mosquito']; flow S['mosquito'] >> I['mosquito'], 0.0003*S['mosquito']*I['human']'''

    def 'the attack rate is the fall in susceptibles with #what'() {
        when:
        def (attack, left) = numbers("""model { $model }
            def s = scenario { initial S: 999, I: 1; time 0..150; $more }
            println s${part}.attackRate; println s${part}.last('S')""")

        then:
        left < 950
        Math.abs(attack - (1 - left / 1000)) < 1e-6

        where:
        what                 | model             | more                                                                                  | part
        'an intervention'    | CLOSED            | 'during(20..50) { b *= 0.5 }'                                                         | ''
        'seeding'            | CLOSED            | 'at(5) { move S >> I, 50 }'                                                           | ''
        "Euler's steps"      | CLOSED            | "solver 'euler', dt: 1"                                                               | ''
        'long steps'         | CLOSED            | "solver 'rk4', dt: 5"                                                                 | ''
        'vectors'            | "$BITES; hosts R" | ''                                                                                    | ''
        'exact chance'       | CLOSED            | 'at(5) { move S >> I, 50 }; stochastic runs: 2, seed: 1'                              | '.runs[1]'
        'binomial chance'    | CLOSED            | "at(5) { move S >> I, 50 }; stochastic runs: 2, seed: 1, method: 'binomial', dt: 0.1" | '.runs[1]'
        'vectors and chance' | "$BITES; hosts S" | 'at(5) { move S >> I, 50 }; stochastic runs: 2, seed: 1'                              | '.runs[1]'
    }

    def 'stochastic runs count those whom an event seeds'() {
        when:
        def out = run("model { $CLOSED }\nsummary scenario { params b: 0; initial S: 1000; at(5) { move S >> I, 50 }; stochastic runs: 5, seed: 1 }").out

        then:
        out =~ /New infections +50 +0 /
        out.contains('Infected: I. Hosts: S, I, R.')
    }

    def 'a sweep measures the figures of the infection, from a base without spread'() {
        when:
        def (r0, rc, herd, attack) = numbers("""model { $CLOSED }
            def w = sweep(scenario { params b: 0; initial S: 999, I: 1; time 0..600 }) { vary b: [0.3]; measure r: r0, c: rc, h: herdThreshold, a: attackRate }
            ['r', 'c', 'h', 'a'].each { println w[it][0] }""")

        then:
        [r0 - 3, rc - 3, herd - 2 / 3].every { Math.abs(it) < 1e-9 }
        Math.abs(1 - attack - 0.999 * Math.exp(-3 * attack)) < 1e-6
    }

    def 'R0 and the herd threshold with #what'() {
        when:
        def result = run("model { $model }\ndef s = scenario { initial $start }\nprintln s.r0; println s.herdThreshold")
        def found = result.out.readLines()*.toDouble()

        then:
        result.err == ''
        Math.abs(found[0] - r0) < 1e-7
        Math.abs(found[1] - herd) < 1e-7

        where:
        what                      | model                                                                                     | start                   | r0   | herd
        'limited treatment'       | "$CLOSED; flow I >> R, min(0.05*I, 20)"                                                   | 'S: 999, I: 1'          | 2    | 0.5
        'a total of its own'      | 'dP = 9 - 0.01*P - 0.09*I; dS = 9 - 0.4*S*I/P - 0.01*S; dI = 0.4*S*I/P - 0.1*I'           | 'P: 500, S: 300, I: 1'  | 4    | 0.75
        'the dying apart'         | 'flow S >> I, 0.4*S*I/(S + I); flow I >> A, 0.1*I; flow A >> none, A'                     | 'S: 999, I: 1'          | 4    | 0.75
        'vertical transmission'   | 'dS = 0.1*(1 - I/2) - 0.6*S*I - 0.1*S; dI = 0.6*S*I + 0.05*I - 0.2*I; dR = 0.1*I - 0.1*R' | 'S: 0.9, I: 0.1'        | 3.25 | 0.75
        'vectors'                 | "$BITES; hosts S"                                                                         | 'S: 999, I: 1'          | 2    | 0.75
        'mixing among the living' | 'flow S >> I, 0.4*S*I/(N - D); flow I >> S, 0.08*I; flow I >> D, 0.02*I'                  | 'S: 999, I: 1'          | 4    | 0.75
        'crowding'                | 'c = (S + I)/10000; dS = 0.1*(S + I) - c*S - 0.0008*S*I; dI = 0.0008*S*I - (0.1 + c)*I'   | 'S: 99, I: 1'           | 4    | 0.75
        'ages that start empty'   | AGEING                                                                                    | 'S: [1: 50], I: [1: 1]' | 6    | 5 / 6
    }

    def 'vectors written as a group are not counted with people'() {
        when:
        def result = run("""model { $SPECIES }
            def s = scenario { initial S: [human: 999, mosquito: 3000], I: [human: 1] }
            println s.attackRate + s.last('S[human]')/1000""")

        then:
        Math.abs(result.out.toDouble() - 1) < 1e-6
        result.err.contains('going by its label')
    }

    def 'the summary of #what says: #words'() {
        when:
        def out = run("model { $model }\nsummary scenario { initial S: 999, I: 1; time 0..1000; $more }").out.replaceAll(/\s+/, ' ')

        then:
        out.contains(words)

        where:
        what         | model                                                                     | more                    | words
        'SIR'        | CLOSED                                                                    | ''                      | 'Infected: I. Hosts: S, I, R. R0 is taken with nobody immune, at S = 1,000.'
        'SIS'        | 'flow S >> I, 0.5*S*I/N; flow I >> S, 0.1*I'                              | ''                      | 'I has no peak'
        'SIS'        | 'flow S >> I, 0.5*S*I/N; flow I >> S, 0.1*I'                              | ''                      | 'Infections per person'
        'SI'         | 'flow S >> I, 0.05*S*I/N'                                                 | ''                      | 'An epidemic occurs from this start yes'
        'SI'         | 'flow S >> I, 0.05*S*I/N'                                                 | ''                      | 'Left out: R0, Rt, herd threshold. The reproduction number is infinite'
        'a root'     | 'flow S >> I, 0.3*S*I**0.9/N; flow I >> R, 0.1*I'                         | ''                      | 'The reproduction number is withheld'
        'a lockdown' | CLOSED                                                                    | 'after(0) { b = 0.05 }' | 'R0 is above 1, yet the infection does not grow'
        'imports'    | "$CLOSED; flow S >> I, 0.002*S"                                           | 'params b: 0.05'        | 'The infection does not grow by itself'
        'strains'    | 'strata k: 1..2; flow S >> I[k], 0.0003*S*I[k]; flow I[k] >> R, 0.1*I[k]' | ''                      | 'Left out: attack rates'
        'an enzyme'  | 'dS = -0.01*S*I + C; dI = -0.01*S*I + 3*C; dC = 0.01*S*I - 3*C'           | ''                      | 'No infection was found'
    }


    def 'travel is not infection, written as #travel for #n patches'() {
        given:
        def term = { name -> name in movers ? ' + ' + travel.replace('X', name) : '' }

        when:
        def result = run("""def generator = (1..$n).collectEntries { a -> [a, (1..$n).collectEntries { b -> [b, a == b ? 1 - $n : 1] }] }
            model { strata p: 1..$n; params m: 0.05${travel =~ /\bn\b/ ? ', n: ' + n : ''}
                dS[p] = -0.3*S[p]*I[p]/500${term('S')}; dI[p] = 0.3*S[p]*I[p]/500 - 0.1*I[p]${term('I')}; dR[p] = 0.1*I[p]${term('R')} }
            def s = scenario { initial S: 499.5, I: 0.5; time 0..300 }
            [s.r0, s.herdThreshold, s.attackRate].each { println it }""")

        then:
        result.err == ''
        near(result.out.readLines()*.toDouble(), [3, 2 / 3, finalSize(3, 999, 1) / 1000], 1e-5)

        where:
        travel                                   | n   | movers
        'm*(sum(X) - 2*X[p])'                    | 2   | ['I']
        'm*(sum(X) - 2*X[p])'                    | 2   | ['S', 'I', 'R']
        '3*m*(sum(X)/3 - X[p])'                  | 3   | ['S', 'I', 'R']
        'm*sum(X) - n*m*X[p]'                    | 4   | ['S', 'I', 'R']
        'm*(sum(X)/n - X[p])'                    | 40  | ['S', 'I', 'R']
        'm*(sum(X)/n - X[p])'                    | 200 | ['I']
        'm*sum(j in p) { generator[p, j]*X[j] }' | 3   | ['S', 'I', 'R']
    }

    def 'the recovered who have no equation are still hosts: #lines'() {
        expect:
        near(numbers("""model { dS = -0.3*S*I/$whole; dI = 0.3*S*I/$whole - 0.1*I; $lines }
            def s = scenario { initial S: 0.599*$whole, I: 0.001*$whole; time 0..900 }
            [s.r0, s.herdThreshold, s.attackRate].each { println it }"""), [3, 2 / 3, finalSize(1.8, 599, 1) / 1000], 1e-5)

        where:
        whole | lines
        'N'   | 'R = N - S - I; output R; params N: 1000'
        '1'   | 'R = 1 - S - I; output R'
        'N'   | 'params N: 1000'
    }

    def 'immune cells are no hosts, though they multiply at the rate at which they kill: #kill, #growth'() {
        expect: 'R0 is 0.0015*1000/(0.5 + 0.01*50)'
        near(numbers("""model { dT = 10 - 0.01*T - 0.0015*T*I; dI = 0.0015*T*I - 0.5*I - $kill*I*Z; dZ = 5 + $growth*I*Z - 0.1*Z; p = 0.01; c = 0.01 }
            def s = scenario { initial T: 1000, I: 1, Z: 50 }
            [s.r0, s.rc, s.herdThreshold].each { println it }"""), [1.5, 1.5, 1 / 3])

        where:
        kill | growth
        'p'  | 'c'
        'p'  | 'p'
        'p'  | '0.5*p'
        'p'  | '2*p'
    }

    def 'dying out is judged by what was seeded: #lines'() {
        expect:
        numbers("model { $lines }\nprintln scenario { initial S: 999, I: 1; time 0..300; stochastic runs: 200, seed: 1 }.chanceOfDyingOut") == [chance as double]

        where:
        lines                                                                                                || chance
        'dS = -(0.05*I + 0.3*J)*S/N; dI = 0.05*S*I/N - 0.1*I; dJ = 0.3*S*J/N - 0.1*J; dR = 0.1*(I + J)'      || 1
        'flow S >> I, 0.3*S*I/N'                                                                             || 0
    }

    def 'a forgotten N that leaves no susceptibles is warned of'() {
        expect:
        run('model { S = N - I - R; dI = 0.3*S*I/N - 0.1*I; dR = 0.1*I }\nscenario { initial I: 1 }').err.contains('nobody is left to be susceptible')
    }

    def 'a model in a function may have the name of one of its parameters'() {
        expect:
        near(numbers("""def ross() { def m = model { dx = m*a*y*(1 - x) - 0.01*x; dy = a*x*(1 - y) - 0.1*y }
            scenario { model m; params m: 2, a: 0.15; initial x: 0.01, y: 0 } }
            println ross().r0"""), Math.sqrt(45))
    }
}
