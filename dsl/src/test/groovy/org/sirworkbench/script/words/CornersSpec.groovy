package org.sirworkbench.script.words

import org.sirworkbench.ScriptSpecification

/** Scripts that invite a wrong number. Each must give the right one, or say why it may not. */
class CornersSpec extends ScriptSpecification {
    static final String ARRIVALS = 'model { cases = flow(none >> X, k); seen = cases/2; params k: 1; initial X: 0 }; def s = scenario { }\n'
    static final String SPLIT = '''model { flow S >> I, 0.3*S*I/N; flow S >> A, 0.2*S*I/N; flow A >> R, 0.1*A; flow I >> R, 0.1*I; initial S: 9999, I: 1 }
        summary scenario { time 0..1000 }'''

    def '#what is right'() {
        expect:
        near(numbers(script), expected, 1e-5)

        where:
        what                            | script                                                                                                  || expected
        'R0 behind a guard'             | 'model { flow S >> I, 0.3*S*max(I, 0)/N; flow I >> R, I > 0 ? 0.1*I : 0; initial S: 9, I: 1 }; println scenario { }.r0' || 3
        'R0 where S is a definition'    | 'model { dI = 0.3*S*I/1000 - I/10; dR = I/10; S = 1000 - I - R; infected I; initial I: 1, R: 500 }; println scenario { }.r0' || 3
        'a narrow condition'            | "model { dV = 1000; dY = V > 50000 && V < 55000 ? 1 : 0; initial V: 0 }; println scenario { time 0..365 }.last('Y')" || 5
        'a narrow condition on a decay' | "model { dX = -X/10; dY = X > 50 && X < 51 ? 1 : 0; initial X: 100 }; println scenario { }.last('Y')"   || 10 * Math.log(51 / 50)
        'a product on a schedule'       | "model { dX = k; initial X: 0 }; println scenario { params k: steps(0: 1, 6: 3); at(5) { k = 2*k*0.8/4 } }.value('k', 8)" || 1.2
        'a sum on a schedule'           | "model { dX = k; initial X: 0 }; println scenario { params k: steps(0: 1, 6: 3); at(5) { k = 2 + k - 1 } }.value('k', 8)" || 4
        'a large average or sum'        | 'def a = [1_400_000_000]*2; [a.average(), a.sum(0), a?.sum(), (a as int[]).sum()].each { println it }'   || [1.4e9, 2.8e9, 2.8e9, 2.8e9]
        'a range without its end'       | 'println((0..<3).step(0.5).last()); println((0..<1).step(0.1).size())'                                  || [2.5, 10]
    }

    def 'infections that pass nothing on count in the attack rate'() {
        expect:
        run(SPLIT).out =~ /Attack rate +${String.format(Locale.ROOT, '%.0f', finalSize(3, 9999, 1) / 100)}\.\d%/
    }

    def 'a vague gamma prior gives the conjugate mean'() {
        expect:
        near(numbers(ARRIVALS + '''println posterior(s, data(day: 1..5, y: [10]*5), chains: 2, draws: 3000, seed: 1) {
            prior k: gammaDist(shape: 0.001, rate: 0.001); observe y: poisson(mean: cases) }.mean('k')'''), 50.001 / 5.001, 0.02)
    }

    def 'the hosts are counted even when the vectors come first'() {
        expect:
        run('''model { flow Sv >> Iv, 0.15*Sv*Ih/1000; flow Iv >> Sv, 0.1*Iv; flow Sh >> Ih, 0.15*Sh*Iv/1000; flow Ih >> Rh, 0.1*Ih; initial Sh: 999, Ih: 1, Sv: 5000 }
            summary scenario { time 0..1000 }''').out =~ /New infections +99\d\b/
    }

    def 'an infection that dies out has no period'() {
        expect:
        run('''model { flow Sh >> Ih, 0.15*Sh*Iv/1000; flow Ih >> Rh, Ih/10; flow Sv >> Ev, 0.15*Sv*Ih/1000; flow Ev >> Iv, Ev/10
                flow Ev >> Sv, Ev/10; flow Iv >> Sv, Iv/10; initial Sv: 5000, Sh: 999, Ih: 1 }
            summary scenario { time 0..1000 }''').out.with { it.contains('R0') && !it.contains('Period') }
    }

    def 'it says that #words'() {
        expect:
        run(script).err.contains(words)

        where:
        script                                                                                                          || words
        SPLIT.replaceAll(/\bA\b/, 'Q')                                                                                  || 'who enter Q are not counted'
        ARRIVALS + "scenario { stochastic runs: 1, seed: 1, method: 'binomial', dt: 0.4 }"                              || 'dt does not divide'
        ARRIVALS + 'scenario { when(2*X == 9) { X = 0 } }'                                                              || 'write >= or <='
        ARRIVALS + 'println fit(s, data(day: [7, 14], y: [35, 35])) { estimate k: 1..99; observe y: poisson(mean: seen) }.aic' || 'as its rate'
        ARRIVALS + 'println fit(s, data(day: 0..2, y: [3, 10, 20])) { estimate k: 1..99; observe y: poisson(mean: X) }.aic'    || 'the count 3 at time 0 is impossible'
        'def f() { int n = 50000; n *= n }; f()'                                                                        || 'too large for an int'
        'def a = null; assert a?.sum() == null; println a.sum()'                                                        || 'it is null'
        'long n = 10**20'                                                                                               || 'too large for a long'
    }
}
