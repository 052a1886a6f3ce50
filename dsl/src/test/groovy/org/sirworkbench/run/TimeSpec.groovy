package org.sirworkbench.run

import org.sirworkbench.ScriptSpecification

/** Stays, delays and discrete time, against closed forms, deSolve's dede, and SciPy by the method of steps. */
class TimeSpec extends ScriptSpecification {
    static final String FIXED = 'flow S >> I, 0.4*S*I/1000; flow I >> R, stay: exactly(L); flow I >> D, 0.02*I; params L: 5; initial S: 990, I: 10'
    static final String STAGED = '''flow S >> E, 0.5*S*I/N; flow E >> I, stay: erlang(mean: 4, stages: 3)
        flow I >> R, stay: erlang(mean: 5, stages: n); params n: 2; initial S: 990, I: 10'''
    static final String BORN = 'flow none >> S, 10; flow S >> I, 0.4*S*I/1000; flow I >> R, stay: exactly(5); flow all >> none, each: 0.01; initial S: 990, I: 10'
    static final String MAP = 'c = S*(1 - exp(-0.5*I/1000)); S[t + 1] = S - c; I[t + 1] = c + 0.8*I; R[t + 1] = R + 0.2*I; initial S: 990, I: 10'
    static final double BORN_R0 = 40 * (1 - Math.exp(-0.05))
    static final List<Double> DEATHS = [231.339874, 12.09672099]

    def '#what'() {
        when:
        def result = run("model { $model }\ndef s = scenario { $scenario }\n[$asked].flatten().each { println it }")

        then:
        result.err == ''
        near(result.out.readLines()*.toDouble(), expected)

        where:
        [what, model, scenario, asked, expected] << [
                ['a delayed decay is a polynomial on each unit', 'dX = -delay(X, 1); initial X: 1', 'time 0..5', "s.value('X', 3), s.last('X')", [-1 / 6, 19 / 120]],
                ['a past can be a function of time', 'dX = -delay(X, pi/2, before: cos(t)); initial X: 1', 'time 0..20', "s.last('X')", Math.cos(20)],
                ["Mackey and Glass's equation is as in dede", 'dX = 0.2*delay(X, 17)/(1 + delay(X, 17)**10) - 0.1*X; initial X: 0.5', '', "s.last('X')", 1.050020507],
                ["Hutchinson's equation is as in dede", 'dX = 1.8*X*(1 - delay(X, 1)); initial X: 0.1', 'time 0..30', "s.last('X')", 0.322213036],
                ['a past that jumps is as in SciPy', 'flow S >> I, 0.5*S*I/N/(1 + delay(I, 7, before: 0)/50); flow I >> R, 0.2*I',
                 'initial S: 990, I: 10; time 0..60', "s.last('S'), s.last('I')", [490.0656721, 15.8493279]],
                ['a delay carries a brief pulse forward', 'dX = 0; dY = delay(X, 30); initial X: 0', 'at(10) { X = 500 }; at(10.01) { X = 0 }',
                 "s.value('Y', 40.005), s.last('Y')", [2.5, 5]],
                ['a lag can be swept, down to 0', 'dX = -delay(X, lag); initial X: 1', 'params lag: 1; time 0..2',
                 "sweep(s) { vary lag: [0, 0.8, 3]; measure x: last('X') }['x']", [Math.exp(-2), -1 + 1.2**2 / 2 - 0.4**3 / 6, -1]],
                ['a delay in infecting leaves R0 and the final size', 'flow S >> I, 0.4*S*delay(I, 2, before: 0)/N; flow I >> R, 0.2*I',
                 'initial S: 990, I: 10; time 0..900', "s.r0, s.last('R')", [2, finalSize(2, 990, 10)]],
                ['deaths compete through a fixed stay', FIXED, 'time 0..30', "s.last('S'), s.last('I'), s.r0", DEATHS + 20 * (1 - Math.exp(-0.1))],
                ['a fixed stay can be fitted', FIXED, 'params L: 3; time 0..30',
                 "fit(s, data(day: [0, 30], left: [990, ${DEATHS[0]}])) { estimate L: 2..8; observe left: normal(mean: S, sd: 1) }.estimates.L", 5],
                ['a fixed stay has its endemic state', BORN, '', "s.r0, s.equilibrium['S'], s.equilibrium['I']",
                 [BORN_R0, 1000 / BORN_R0, 25 * (BORN_R0 - 1)]],
                ['those who are moved in start their stay, and a move takes from all alike', 'flow I >> R, stay: exactly(4); initial I: 30',
                 'at(1) { move none >> I, 70 }; at(2) { move I >> none, 50 }', "s.value('R', 4.5), s.value('I', 4.5), s.last('R')", [15, 35, 50]],
                ['a multiple of the end of a stay counts those who leave together',
                 'second = flow(V >> P, stay: exactly(21)); dCost = 10*second; flow none >> H, 0.1*second; flow H >> none, stay: exactly(5); initial V: 40',
                 'time 0..40; at(7) { move none >> V, 60 }', "s.total('second'), s.last('Cost'), s.value('H', 25), s.value('H', 30)", [100, 1000, 4, 6]],
                ['Rt reads a delayed response as it was', 'flow S >> I, 0.5*S*I/N/(1 + delay(I, 7, before: 0)/50); flow I >> R, 0.2*I', 'initial S: 990, I: 10',
                 "s.r0, s.rt(s.peak('I').time), s.rt(12)*(1 + s.value('I', 5)/50)/s.value('S', 12)", [2.5, 1, 0.0025]],
                ['Rt reads a delayed parameter as it was', 'flow S >> I, delay(beta, 10)*S*I/N; flow I >> R, 0.2*I; params beta: 0.5',
                 'initial S: 990, I: 10; after(5) { beta = 0.1 }', "s.rt(8)/s.value('S', 8), s.rt(16)/s.value('S', 16)", [0.0025, 0.0005]],
                ['Rt passes through a delay in infecting', 'flow S >> I, 0.5*S*delay(I, 3)/N/(1 + delay(I, 3)/50); flow I >> R, 0.2*I', 'initial S: 990, I: 10',
                 "s.rt(12)*(1 + s.value('I', 9)/50)/s.value('S', 12)", 0.0025],
                ['delayed equations keep their people', 'c = 0.4*S*I/N; dS = -c; dI = c - delay(c, 5, before: 0); dR = delay(c, 5, before: 0)',
                 'initial S: 990, I: 10; time 0..20', "s.last('S') + s.last('I') + s.last('R')", 1000],
                ['Rt of a map is cases for each case', 'c = S*(1 - exp(-3*I/N)); S[t + 1] = S - c; I[t + 1] = c; R[t + 1] = R + I',
                 'initial S: 600, I: 200, R: 200', 's.r0, s.rt(0)', [3, 3 * (1 - Math.exp(-0.6))]],
                ['a tally that is carried over is no part of N', 'c = 0.4*S*I/N; dS = -c; dI = c - 0.2*I; dR = 0.2*I; dC = c', 'initial S: 990, I: 10; time 0..20',
                 "scenario { initial s.last(); time 0..900 }.last('C')", finalSize(2, 990, 10) - 10],
                ['an Erlang stay is as its stages in SciPy', STAGED, 'time 0..160', "s.value('I', 30), s.r0, s.table.columns.size()", [136.4702557, 2.5, 5]],
                ['an Erlang stay has a gamma tail', 'flow I >> R, stay: erlang(mean: 2, stages: n); initial I: 1', 'params n: 1; time 0..2',
                 "sweep(s) { vary n: [1, 2, 3]; measure i: last('I') }['i']", [Math.exp(-1), 3 * Math.exp(-2), 8.5 * Math.exp(-3)]],
                ['shares split those who complete a stay', 'flow I >> R, stay: erlang(mean: 2, stages: 2), share: 0.7; ' +
                        'flow I >> D, stay: erlang(mean: 2, stages: 2), share: 0.3; flow I >> X, I; initial I: 1', '', "s.last('D'), s.last('X')", [0.075, 0.75]],
                ['travellers keep their stage', 'strata g: 1..2; flow I[g] >> R[g], stay: erlang(mean: 2, stages: 2); flow I[g] >> I[j], 3*I[g]',
                 'initial I: [1: 1]; time 0..2', "s.last('I')", 3 * Math.exp(-2)],
                ['N counts every stage, and no amount', "$STAGED; dW = I - W; flow S >> E, 0.1*S*W/N; continuous W", 'initial W: 50', "s.last('N'), s.r0", [1000, 3]],
                ['all leaves amounts alone', 'flow A >> B, A; flow all >> none, each: 0.5; dCost = 1; continuous Cost; initial A: 1', 'time 0..2',
                 "s.last('A') + s.last('B'), s.last('Cost')", [Math.exp(-1), 2]],
                ['the lines of a map apply at once', 'A[t + 1] = B; B[t + 1] = A[t] + B[t]; initial B: 1', 'time 0..20', "s.last('A'), s.value('A', 10.5)", [6765, 55]],
                ['a map has groups and delays', 'strata g: 1..2; X[g, t + 1] = X[g] + k[g]*delay(X[g], 1); params k: [1: 1, 2: 0]; initial X: 1', 'time 0..10',
                 "s.last('X[1]'), s.last('X[2]')", [144, 1]],
                ['a map is stable inside the unit circle', 'X[t + 1] = r*X*(1 - X); initial X: 0.2', 'params r: 2.9',
                 "s.equilibrium['X'], s.equilibrium.stable ? 1 : 0, scenario { params r: 3.1 }.equilibrium.stable ? 1 : 0", [19 / 29, 1, 0]],
                ['a map has its own R0', MAP, '', 's.r0, s.herdThreshold', [2.5, 0.6]],
                ['Reed and Frost without chance', 'S[t + 1] = S - c; I[t + 1] = c; c = binomial(S, 1 - 0.9**I); initial S: 20, I: 1', 'time 0..2',
                 "s.last('S')", 18 * 0.9**2],
                ["a user's own names win", 'dX = -delay*X + noise + stay + all; params delay: 1, noise: 1, stay: 2, all: 3; initial X: 0', '', "s.last('X')", 6]]
    }

    def 'Rt times those who recover is the new cases, whatever the form of the infection: seed #seed'() {
        given:
        def random = new Random(seed)
        def pick = { it[random.nextInt(it.size())] }
        def force = pick(['I/1000', '(1 - exp(-I/300))*0.3', 'tanh(I/200)/5', '(1 - 0.999**I)', 'min(I, 60)/1000'])
        def lag = 1 + random.nextInt(9)
        def response = pick(['1', "exp(-delay(I, $lag)/300)", "1/(1 + delay(R, $lag, before: 0)/400)", "delay(1 + sin(t)/2, $lag)"])
        def equations = seed % 2 ? 'dS = -c; dI = c - I/5; dR = I/5' : 'S[t + 1] = S - c; I[t + 1] = I + c - I/5; R[t + 1] = R + I/5'

        expect:
        near(numbers("""model { c = 0.5*S*$force*$response; $equations; initial S: 950, I: 50 }
            def s = scenario { time 0..30 }
            [3, 12, 25].each { println s.rt(it)*s.value('I', it)/5/s.value('c', it) }"""), [1] * 3)

        where:
        seed << (1..12)*.multiply(7919)
    }

    def 'a multiple of the end of a stay adds up to that multiple of its total: seed #seed'() {
        given:
        def random = new Random(seed)
        def some = { (0.5 + 4 * random.nextDouble()).round(3) }
        def stay = seed % 3 ? "exactly(${some()})" : "erlang(mean: ${some()}, stages: 3)"

        expect:
        near(numbers("""model { flow none >> E, ${some()}; flow E >> I, stay: exactly(${some()}); flow I >> none, I/${some()}
                ends = flow(I >> R, stay: $stay); dCost = 3*ends; initial E: ${some()}, I: ${some()} }
            def s = scenario { time 0..20; every(${some()}) { move R >> I, R/2 } }
            println s.last('Cost')/s.total('ends')"""), 3)

        where:
        seed << (1..4)*.multiply(7919)
    }

    def 'the R0 of a map does not depend on how its terms are bracketed: #next'() {
        expect:
        near(numbers("""model { S[t + 1] = S*(1 - b*I/100) + g*I; I[t + 1] = $next; params b: 0.7, g: 0.2; initial S: 99, I: 1 }
            scenario {}.with { println r0; println equilibrium['I'] }"""), [3.5, 500 / 7])

        where:
        next << ['1', '- g', '+ b*S/100'].permutations().findAll { it[0] != '- g' }.collect { "I*(${it.join(' ').replace(' 1', ' + 1') - ~/^\+ /})" } +
                ['I + b*S*I/100 - g*I', '(1 - g)*I + b*S*I/100', 'I + I*(b*S/100 - g)', 'I*(1 + (b*S/100 - g))', 'I*(1 - (g - b*S/100))',
                 'I*factor; factor = 1 - g + b*S/100', 'I*(0.8 + b*S/100)']
    }

    def "a script's own function called delay wins"() {
        expect:
        near(numbers("def delay(a, b) { a*b }\nmodel { dX = delay(2, 3); initial X: 0 }\nprintln scenario { time 0..1 }.last('X')"), 6)
    }

    def 'it is refused, with the reason: #reason'() {
        expect:
        refusal("model { $model }\nprintln scenario { $scenario }.$asked").contains(reason)

        where:
        [model, scenario, asked, reason] << [
                [BORN, '', 'equilibrium.stable', 'infinitely many eigenvalues'],
                ['f = 0.4*S*I/1000; dS = -f; dI = f - 0.9*delay(f, 5, before: 0) - 0.02*I; initial S: 990, I: 10', '', 'r0', 'a delay takes people out of I'],
                ['flow S >> I, delay(I, 1); initial S: 9, I: 1', 'stochastic seed: 1', "mean('I', 1)", 'cannot follow a delay'],
                ['dX = -delay(X, 1 + t); initial X: 1', '', "last('X')", 'the lag of a delay cannot change'],
                ['dX = -delay(X, -1); initial X: 1', '', "last('X')", 'must be 0 or more'],
                [FIXED, 'after(3) { L = 2 }', "last('I')", 'the length of a fixed stay cannot change'],
                [STAGED, 'params n: 2.5', "last('I')", 'a whole number from 1'],
                ['flow I >> R, stay: exactly(1), share: 0.5; initial I: 1', '', "last('I')", 'sum to 0.5, not 1'],
                ['flow I >> R, stay: exactly(1); flow I >> D, stay: exactly(2); initial I: 1', '', "last('I')", 'two different stays'],
                ['strata g: 1..2; flow I[g] >> R[g], stay: exactly(2); flow I[g] >> I[j], I[g]; initial I: 1', '', "last('I')", 'cannot change group'],
                ['out = flow(E >> I, stay: exactly(2)); dC = delay(out, 3); initial E: 5', '', "last('C')", '5 end their stay in E all at once'],
                ['out = flow(E >> I, stay: exactly(2)); dX = -out*X; initial E: 5, X: 1', '', "last('X')", 'only if it is a plain multiple'],
                ['dX = -X(t - 1); initial X: 1', '', "last('X')", 'delay(X, …)'],
                ['flow I >> R, erlang(mean: 7, stages: 2); initial I: 1', '', "last('I')", 'stay: erlang'],
                ['flow I >> R, I; flow all >> none, 0.1; initial I: 1', '', "last('I')", 'each:'],
                ['X[t + 1] = delay(X, 0.5); initial X: 1', '', "last('X')", 'a whole number of steps'],
                ['X[t + 1] = X; dY = 1; initial X: 1', '', "last('X')", 'the model goes in steps']]
    }

    def 'a doubtful reading is said: #warning'() {
        expect:
        run("model { $model }\nprintln scenario { $scenario }.$asked").err.contains(warning)

        where:
        [model, scenario, asked, warning] << [
                ['flow S >> V, S/N; flow all >> none, each: 0.1; N = S + 1; initial S: 9', '', "last('V')", "'all' leaves out V, because N does"],
                ['I[t + 1] = I - binomial(I, 0.3); R[t + 1] = R + binomial(I, 0.3); initial I: 9', 'stochastic runs: 2, seed: 1', "mean('R', 2)", 'written twice'],
                ['flow A >> B, 0.3*A*(1 + noise(0.1)); initial A: 9', '', "last('A')", 'doubles the rate'],
                ['dY = -2*Y + whiteNoise(0.5); continuous Y; initial Y: 1', "stochastic runs: 2, seed: 1, method: 'diffusion', dt: 0.5", "sd('Y', 2)",
                 'too long for the white noise in Y']]
    }

    def 'a hidden stage is named in no message'() {
        expect:
        run("model { $STAGED; flow R >> none, R }\nprintln scenario {}.last('R')").err.contains('N = S + E + I + R\n')
    }
}
