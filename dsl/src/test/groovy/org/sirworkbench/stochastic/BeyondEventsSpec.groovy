package org.sirworkbench.stochastic

import org.sirworkbench.ScriptSpecification

/** Noise, diffusions, amounts, stays and discrete time, each against the mean and variance of a closed form. */
class BeyondEventsSpec extends ScriptSpecification {
    static final int RUNS = 1000
    static final String EXACT = "method: 'exact'"
    static final String BINOMIAL = "method: 'binomial', dt: 0.1"
    static final String DIFFUSION = "method: 'diffusion', dt: 0.1"
    static final List<String> ALL = [EXACT, BINOMIAL, DIFFUSION]
    static final List<String> STEPPED = [BINOMIAL, DIFFUSION]
    static final String NOISY = 'flow A >> B, 0.5*A*noise(0.8); initial A: 1000'
    static final String WARD = 'flow I >> R, stay: exactly(1), share: 0.75; flow I >> D, stay: exactly(1), share: 0.25; flow I >> X, 0.5*I'

    def '#what'() {
        when:
        def found = numbers("model { $model }\n" + methods.collect { method ->
            "scenario { time 0..2; $changes; stochastic $method, runs: $RUNS, seed: 1 }.with { println mean('$name', 2); println sd('$name', 2) }"
        }.join('\n')).collate(2)
        def (mean, variance) = moments

        then:
        found.size() == methods.size()
        found.every { Math.abs(it[0] - mean) <= 4 * Math.sqrt(variance / RUNS) + 1e-5 && Math.abs(it[1]**2 - variance) <= 0.22 * variance + 1e-12 }

        where:
        [what, model, changes, methods, name, moments] << [
                ['gamma noise gives a mixed binomial', NOISY, '', STEPPED, 'A', noisy(1000)],
                ['noise survives the pairing of equations', 'k = 0.5*noise(0.8); dA = -k*A; dB = k*A; initial A: 1000', '', STEPPED, 'B',
                 noisy(1000).with { [1000 - it[0], it[1]] }],
                ['each group has noise of its own', 'strata g: 1..4; flow A[g] >> B[g], 0.5*A[g]*noise(0.8); initial A: 1000', '', [BINOMIAL], 'A',
                 noisy(1000)*.multiply(4)],
                ['the stages of a stay share its noise', "$NOISY; flow A >> C, stay: erlang(mean: 40, stages: 20)", '', [BINOMIAL], 'A', noisy(1000)],
                ['an amount follows gamma noise', "$NOISY; continuous A, B", '', [BINOMIAL], 'A',
                 [1000 * survival(1), 1e6 * (survival(2) - survival(1)**2)]],
                ["white noise is Itô's", 'dX = X*whiteNoise(0.3); continuous X; initial X: 1', '', STEPPED, 'X', [1, Math.exp(0.18) - 1]],
                ['an amount can be negative', 'dX = -X - whiteNoise(0.5); continuous X; initial X: -1', '', [DIFFUSION], 'X',
                 [-Math.exp(-2), 0.125 * (1 - Math.exp(-4))]],
                ['white noise adds to that of a flow', 'flow none >> A, 100 + whiteNoise(20); initial A: 1000', '', [DIFFUSION], 'A', [1200, 1000]],
                ['a diffusion is binomial in its moments', 'flow A >> B, A; flow A >> C, 0.5*A; initial A: 500', '', [DIFFUSION], 'B',
                 binomial(500, (1 - Math.exp(-3)) / 1.5)],
                ['a diffusion has no bias at zero', 'flow A >> B, 0.3*A; initial A: 2.5', '', [DIFFUSION], 'B',
                 (1 - Math.exp(-0.6)).with { [2.5 * it, 2.25 * it * (1 - it)] }],
                ['a steady cost is not random', 'flow A >> B, A; dCost = 0.1; continuous Cost; initial A: 5', '', ALL, 'Cost', [0.2, 0]],
                ['a cost adds up the time that people stay', 'flow A >> B, A; dCost = 3*A; continuous Cost; initial A: 5', '', [EXACT], 'Cost',
                 [15 * (1 - Math.exp(-2)), 45 * (1 - 4 * Math.exp(-2) - Math.exp(-4))]],
                ['an amount drives a rate', 'dW = 1; flow A >> B, W*A; continuous W; initial A: 20', '', [EXACT], 'A', binomial(20, Math.exp(-2))],
                ['an amount sets off a trigger', 'dW = W; flow A >> B, k*A; continuous W; initial A: 20, W: 1; params k: 0', 'when(W > 3) { k = 1 }',
                 ALL, 'A', binomial(20, 3 * Math.exp(-2))],
                ['people come at random from an amount', 'flow W >> A, W; continuous W; initial W: 2.5', '', [EXACT], 'A', [2.5 * (1 - Math.exp(-2))] * 2],
                ['the amount that they come from is smooth', 'flow W >> A, W; continuous W; initial W: 2.5', '', ALL, 'W', [2.5 * Math.exp(-2), 0]],
                ['a fixed stay holds the latest arrivals', 'flow none >> I, 9; flow I >> R, stay: exactly(0.5); initial I: 7', '', ALL, 'I', [4.5, 4.5]],
                ['flows compete all through a fixed stay', "$WARD; initial I: 50", '', ALL, 'D', binomial(50, 0.25 * Math.exp(-0.5))],
                ['a move takes early and late comers alike', 'flow I >> R, stay: exactly(2); initial I: 30',
                 'at(0.5) { move none >> I, 70 }; at(1) { move I >> R, 40 }', [EXACT, BINOMIAL], 'I', [42, 60 * 0.7 * 0.3 * 40 / 99]],
                ['fixed stays follow each other, by group',
                 'strata g: 1..2; flow E[g] >> I[g], stay: exactly(d[g]); flow I[g] >> R[g], stay: exactly(1.2); params d: [1: 0.8, 2: 0.9]; initial E: 5',
                 '', [EXACT, BINOMIAL], 'R', [5, 0]],
                ['a stay that ends within a step keeps its mean', 'flow I >> R, stay: exactly(1.23); dT = I; continuous T; initial I: 10', '', [BINOMIAL],
                 'T', [12.3, 10 * 0.21 * 0.01]],
                ['stages are not lengthened by the step', 'flow I >> R, stay: erlang(mean: 0.5, stages: 4); dT = I; continuous T; initial I: 10', '',
                 [BINOMIAL], 'T', [5, 10 * 4 * 0.01 * 0.2 / 0.64]],
                ['a Poisson chain branches', 'X[t + 1] = poisson(1.5*X); initial X: 2', '', [EXACT], 'X', [4.5, 2 * 1.5 * 1.5 + 2 * 1.5**3]],
                ['a draw reads an earlier one', 'a = binomial(40, 0.5); b = binomial(a, 0.5); X[t + 1] = a - b; initial X: 0', '', [EXACT], 'X',
                 binomial(40, 0.25)],
                ['a draw is shown as drawn', 'e = normal(1, 2); X[t + 1] = X + e; initial X: 0.5', '', [EXACT], 'e', [1, 4]],
                ['draws follow an event', 'X[t + 1] = binomial(X, 0.5); initial X: 0', 'at(1) { X = 20 }', [EXACT], 'X', binomial(20, 0.5)]]
    }

    def 'a step does not widen the spread of an amount'() {
        expect:
        near(numbers('''model { dY = -2*Y + whiteNoise(0.5); continuous Y; initial Y: 0 }
            println scenario { time 0..2; stochastic method: 'diffusion', dt: 0.2, runs: 2000, seed: 1 }.sd('Y', 2)'''), 0.25, 0.06)
    }

    def 'an amount decays accurately, and never past zero, at a rate that is one over the step'() {
        expect:
        near(numbers('''model { dW = -10*W; flow A >> B, W*A; continuous W; initial W: 1, A: 50 }
            println scenario { stochastic method: 'binomial', dt: 0.1, runs: 1, seed: 1 }.mean('W', 0.3)'''), Math.exp(-3), 1e-5)
    }

    def 'each run keeps its people, and its rows agree with each other'() {
        expect:
        numbers('''model { cases = binomial(S, 1 - 0.9**I); S[t + 1] = S - cases; I[t + 1] = cases; initial S: 20, I: 1 }
            println scenario { time 0..3; stochastic runs: 20, seed: 1 }.runs.count { it.value('cases', 1) == it.value('I', 2) }
            model { ill = flow(S >> I, 2*S*I/N); flow I >> R, stay: erlang(mean: 1, stages: 3); deaths = flow(I >> D, 0.3*I); initial S: 97, I: 3 }
            def runs = scenario { time 0..30; stochastic method: 'diffusion', dt: 0.05, runs: 20, seed: 1 }.runs
            println runs.count { it.last('I') == 0 && (it.last('S') + it.last('R') + it.last('D') - 100).abs() < 1e-9 }
            println runs.count { (it.total('deaths') - it.last('D')).abs() < 1e-9 }
            println runs.any { it.last('S') % 1 != 0 } ? 1 : 0''') == [20d, 20d, 20d, 1d]
    }

    def 'it is refused to write #model under #method'() {
        expect:
        refusal("model { $model; initial A: 9 }; println scenario { stochastic $method, seed: 1 }.mean('A', 1)").contains(message)

        where:
        model                                                                    | method    | message
        'flow A >> B, A*noise(0.1)'                                              | EXACT     | "method: 'binomial', dt: 0.1"
        'flow A >> B, A*(1 + whiteNoise(0.1))'                                   | BINOMIAL  | "use method: 'diffusion'"
        'flow A >> B, A*exp(whiteNoise(0.1))'                                    | DIFFUSION | 'has no value at an instant'
        'flow A >> B, A*noise(-1)'                                               | BINOMIAL  | 'the sd of this noise is -1'
        'out = flow(A >> B, stay: exactly(1)); dCost = 3*out; continuous Cost'   | EXACT     | 'leave A by the clock'
        'A[t + 1] = binomial(A, 0.5)'                                            | BINOMIAL  | 'remove method and dt'
        'A[t + 1] = binomial(A/2, 0.5)'                                          | EXACT     | 'the n of this binomial is 4.5'
    }

    def '#lines warns: #warning'() {
        when:
        def result = run("""model { dS = -0.3*S*I/1000; dI = 0.3*S*I/1000 - 0.1*I; $lines; initial S: 990, I: 10 }
            println scenario { time 0..9; stochastic $method, runs: 2, seed: 1 }.mean('I', 9)""")

        then:
        result.status == 0
        warning ? result.err.contains(warning) : result.err.isEmpty()

        where:
        lines                                                               | method   | warning
        'dCost = 0.1'                                                       | EXACT    | 'continuous Cost'
        'dR = 0.1*I; dA = I/1000 - A'                                                   | EXACT    | 'continuous A'
        'dR = 0.1*I; dC = 0.3*S*I/1000; dM = 50 - M; flow none >> V, 2'     | EXACT    | ''
        'flow none >> H, 1; flow H >> none, stay: exactly(1.25)'            | BINOMIAL | 'each lasts 1.2 or 1.3'
    }

    private static List<Double> binomial(int size, double chance) {
        [size * chance, size * chance * (1 - chance)]
    }

    /** The chance that this many given people all survive: the Laplace transform of the gamma process. */
    private static double survival(int people) {
        Math.pow(1 + people * 0.5 * 0.64, -2 / 0.64)
    }

    private static List<Double> noisy(int size) {
        double mean = size * survival(1)
        [mean, size * (size - 1) * survival(2) + mean - mean**2]
    }
}
