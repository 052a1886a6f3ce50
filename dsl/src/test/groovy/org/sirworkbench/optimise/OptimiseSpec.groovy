package org.sirworkbench.optimise

import org.sirworkbench.ScriptSpecification
import spock.lang.Requires

/**
 * Right values are closed forms, or SciPy's: differential_evolution, and SLSQP with a constraint for the peak of each
 * stretch. -Dchoices runs the longer problems, and those with a dozen choices.
 */
class OptimiseSpec extends ScriptSpecification {
    static final String SHARES = 'model { flow S >> I, beta*S*I; flow I >> R, 0.1*I; params beta: 0.3; initial S: 0.999, I: 0.001; time 0..600 }\n'
    static final String LOCKDOWN = SHARES + 'def s = scenario { params cut: 0, day: 1, span: 30; during(day..(day + span)) { beta *= 1 - cut } }\n'

    /** With nothing to solve, only the search is tested. */
    static final String PLAIN = 'model { dX = 0*(x + y + z); params x: 0, y: 0, z: 0; initial X: 1 }\ndef s = scenario { }\n'

    def 'the least cut is that of the closed form, and its scenario meets the requirement'() {
        when:
        def found = quietly(SHARES + '''def plan = optimize(scenario { params cut: 0, day: 0; after(day) { beta *= 1 - cut } }) {
            choose cut: 0..1, day: 0..100; minimize cut; require 0.05 >= peak('I') }
            [plan.choices.cut, plan.choices.day, plan.scenario.peak('I').value].each { println it }''')

        then:
        near(peakSize(3 * (1 - found[0]), 0.999, 0.001), 0.05, 1e-7)
        found[1] == 0
        found[2] <= 0.05
    }

    def 'it finds the kink at which two peaks are equal'() {
        expect:
        near(quietly(LOCKDOWN + "println optimise(s) { choose day: 1..100, cut: 0..1; minimise peak('I') }.value"), 0.1210015854)
    }

    @Requires({ sys.choices != null })
    def 'it mixes whole numbers, lists and ranges'() {
        expect:
        near(quietly(LOCKDOWN + '''def plan = optimise(s) { choose day: whole(1..100), cut: 0..1, span: [14, 28, 42, 56]; minimise cut*span; require peak('I') <= 0.18 }
            [plan.choices.day, plan.choices.span, plan.value].each { println it }'''), [28, 14, 8.13823501])
    }

    def 'it solves #lines'() {
        expect:
        near(quietly(PLAIN + "def plan = optimise(s) { $lines }\nplan.choices.values().each { println it }"), expected, 1e-5)

        where:
        lines                                                                                                        | expected
        'choose x: 0..2, y: 0..2; maximise x*y; require x**2 + 4*y**2 <= 2'                                          | [1, 0.5]
        'choose x: 0..9, y: 0..9, z: 0..9; maximize x*y**2*z**3; require x + y + z == 6'                             | [1, 2, 3]
        'choose x: -5..5, y: -5..5; minimise 20 + (x - 1)**2 + (y - 2)**2 - 10*cos(6.2831853*x) - 10*cos(6.2831853*y)' | [1, 2]
        'choose x: 0..10; minimise x < 7.3 ? 100 : x'                                                                | [7.3]
        'choose x: whole(0..9); minimise x; require x > 3 && x < 8'                                                  | [4]
        'choose x: whole(0..90000), y: whole(0..90000); maximise 3*log(x) + log(y); require x + y <= 40000'          | [30000, 10000]
        'choose x: whole(1..50), y: 0..9; minimise x + 9*y; require x*y >= 16'                                       | [12, 4 / 3]
        'choose x: -9..9; minimise x - 4*sqrt(x)'                                                                    | [4]
    }

    def 'it chooses for each group, under a budget'() {
        expect:
        near(quietly('''model { strata age: ['a', 'b', 'c']; dX[age] = w[age]*sqrt(v[age]); params v: 0, w: [a: 1, b: 2, c: 2]; initial X: 0; time 0..1 }
            def plan = optimise(scenario { }) { choose v[age]: 0..100; maximise last('X'); require sum(v) <= 90 }
            [plan.choices.v.a, plan.choices['v[b]'], plan.choices.v.values().sum(), plan.scenario.last('X[c]')].each { println it }'''),
                [10, 40, 90, 2 * Math.sqrt(40)], 1e-4)
    }

    def 'it chooses for named groups, and the stages of a stay'() {
        expect: 'those left at the mean of an Erlang stay are 0.4557 for nine stages, and 0.4579 for ten'
        near(quietly('''model { strata age: ['a', 'b']; flow A[age] >> B[age], stay: erlang(mean: 5, stages: n); params n: 2; initial A: 1; time 0..5 }
            def plan = optimise(scenario { }) { choose n: 1..12, A[a]: [1, 2], A[b]: [3, 4]; minimise n + A['a'] - A['b']; require value('A', 5)/sum(A) >= 0.457 }
            plan.choices.values().each { println it }'''), [10, 1, 4])
    }

    def 'it chooses a delay, and a rate in discrete time'() {
        expect:
        near(quietly('''model { dX = -delay(X, tau); params tau: 1; initial X: 1; time 0..2 }
            println optimise(scenario { }) { choose tau: 1..2; minimise tau; require value('X', 2) <= -0.875 }.value
            model { X[t + 1] = r*X*(1 - X); params r: 2; initial X: 0.1; time 0..1 }
            println optimise(scenario { }) { choose r: 1..3; minimise r; require value('X', 1) >= 0.225 }.value'''), [1.5, 2.5])
    }

    def 'it chooses a date, and a starting value'() {
        expect:
        near(quietly('''model { dX = on; dY = 0; params on: 0; initial X: 0, Y: 0 }
            def s = scenario { params day: 0; time 0..30, start: '2020-03-01'; after(day) { on = 1 } }
            def plan = optimise(s) { choose day: '2020-03-02'..'2020-03-30', Y: 0..9; maximise day - abs(Y - 4); require last('X') >= 10.5 }
            assert plan.toString().contains('2020-03-20')
            plan.choices.values().each { println it }'''), [19.5, 4])
    }

    def 'it warns: #words'() {
        when:
        def result = run(script + '\nsummary plan')

        then:
        result.status == 0
        result.err.contains(words)
        result.err.count('warning:') == 1

        where:
        script                                                                                                     | words
        PLAIN + 'def plan = optimise(s) { choose x: 2..5; minimise x**2 }'                                         | "'x' is at an end of its range"
        PLAIN + 'def plan = optimise(s) { choose x: -2..5, y: 2..3; minimise 1 + x**2 }'                           | "'y' makes no difference"
        PLAIN + 'def plan = optimise(s) { choose x: 0..10; minimise max(1, 5 - x) }'                               | "any 'x' from about 4 to 10"
        PLAIN + 'def plan = optimise(s) { choose x: -2..3; minimise 1 + abs(x**2 - 1) + x/1000 }'                  | 'a different plan is about as good: x = 1'
        PLAIN + 'def plan = optimise(s) { choose x: -1..1; minimise 1 + sqrt(x - 0.5) }'                           | 'next to plans whose runs fail'
        PLAIN + 'def plan = optimise(s) { choose x: 0..1; minimise x; require x >= 2 }; assert !plan.feasible'     | 'the nearest plan, x = 1, gives x = 1'
        PLAIN + 'def plan = optimise(s) { choose x: whole(1..1e6); minimise(1e9*abs(sin(x)) % 1000) }' | 'did not settle'
        LOCKDOWN + "def plan = optimise(scenario(from: s) { params span: 60; time 0..60 }) { choose cut: 0..1; minimise cut; require peak('I') <= 0.05 }" | 'the run ends too soon'
        LOCKDOWN + "def plan = optimise(scenario(from: s) { params span: 60; time 0..60 }) { choose cut: 0..1; maximise last('S') - cut/10 }" | "write value('S', 60)"
    }

    def 'it refuses #lines'() {
        expect:
        refusal(PLAIN + "summary optimise(s) { $lines }").contains(words)

        where:
        lines                                               | words
        'minimise x'                                        | 'needs something to choose'
        'choose x: 0..1'                                    | 'something to minimise or maximise'
        'choose x: 0..1; minimise x; maximise y'            | 'only one thing'
        'choose x: 1..0; minimise x'                        | 'from a lower number'
        'choose x: 0..1; choose x: 0..2; minimise x'        | 'chosen twice'
        'choose x: 3; minimise x'                           | 'a range or a list'
        'choose q: 0..1; minimise x'                        | "called 'q'"
        'choose x: 0..1; minimise X'                        | 'changes during the run'
        "choose x: 0..1; minimise pek('X')"                 | "'peak'"
        'choose x: 0..1; minimise x; require x'             | 'compares two things'
        "choose x: 0..1; minimise mean(last('X'))"          | 'no chance in it'
        "choose x: 0..1; minimise extinctionTime('X')"      | 'a measure of stochastic runs'
        'choose x: 0..1; minimise log(x - 2)'               | 'every plan that was tried failed'
    }

    def "the user's own names win"() {
        expect:
        near(quietly('''def require(a) { a + 1 }
            def choose = { it*2 }
            def whole = 3
            def mean(a) { a*a }
            model { dX = 0*equilibrium; params equilibrium: 0; initial X: 1 }
            println require(choose(whole))
            println sweep(scenario { }) { vary equilibrium: [5]; measure a: equilibrium, b: mean(equilibrium) }.with { it['a'][0] + it['b'][0] }'''), [7, 30])
    }

    def 'threads change nothing, and a plan goes into files and reports'() {
        given:
        def script = PLAIN + '''def plan = optimise(s) { choose x: 0..2, y: 0..2; maximise x*y; require x**2 + 4*y**2 <= 2 }
            csv plan
            report('Plan', to: 'plan.md') { summary plan; plot plan, kind: ['values', 'choices', 'requirements'] }'''

        expect:
        run(script, '--threads', 1).out == run(script, '--threads', 3).out
        folder.resolve('plan.md').text.contains('Best plan')
    }

    def 'a required probability holds in truth, and is reported from fresh runs'() {
        when: 'one person has left by t = 1 with probability 1 - exp(-k)'
        def found = quietly('''model { flow A >> B, k*A; params k: 1; initial A: 1; time 0..1 }
            def plan = optimise(scenario { stochastic runs: 400, seed: 1 }) { choose k: 0..6; minimise k; require probability(extinctionTime('A') <= 1) >= 0.8 }
            [plan.choices.k, plan.table['value'][2], plan.table['se'][2], plan.scenario.mean('B', 1)].each { println it }''')
        double truth = 1 - Math.exp(-found[0])

        then:
        truth > 0.8 && truth < 0.88
        near(found[2], Math.sqrt(truth * (1 - truth) / 400), 0.15)
        near(found[1], found[3], 1e-12)
    }

    def 'a stochastic objective is averaged, and what is doubtful is said'() {
        when: 'the mean of 20 exp(-k) + 4 k is least at log 5'
        def result = run('''model { flow A >> B, k*A; params k: 1; initial A: 20; time 0..1 }
            def s = scenario { stochastic runs: 100, seed: 1 }
            def plan = optimise(s) { choose k: 0..6; minimise last('A') + 4*k; require last('B') >= 2 }
            println plan.choices.k
            summary plan
            println optimise(s) { choose k: [1, 2]; minimise extinctionTime('A') + k }.value''')

        then:
        near(result.out.readLines()[0] as double, Math.log(5), 0.1)
        result.out.contains("mean(last('A') + 4*k)")
        result.err.contains("require probability(last('B') >= 2) >= 0.95")
        result.err.contains('have not died out by t = 1')
    }

    @Requires({ sys.choices != null })
    def 'it finds a cut for each of twelve weeks, to minimise #cost'() {
        expect:
        near(quietly("""model { strata week: 1..12
            now = sum(w in week) { t >= start[w] && t < start[w] + 7 ? cut[w] : 0 }
            flow S >> I, 0.3*(1 - now)*S*I; flow I >> R, 0.1*I
            params cut: 0, start: (1..12).collectEntries { [it, 7 + 7*it] }; initial S: 0.999, I: 0.001; time 0..600 }
            println optimise(scenario { }) { choose cut[week]: 0..1; minimise $cost; require peak('I') <= 0.1 }.value"""), least, 1e-5)

        where:
        cost                           | least
        'sum(cut)'                     | 2.956500145
        'sum(w in week) { cut[w]**2 }' | 1.282577269
    }

    @Requires({ sys.choices != null })
    def 'it shares doses among twelve ages, where there are several optima'() {
        expect:
        near(quietly('''model { strata age: 1..12
            force = sum(j in age) { act[j]*I[j] }/sum(j in age) { act[j]*1000 }
            flow S[age] >> I[age], 0.2*act[age]*force*S[age]; flow I[age] >> R[age], 0.1*I[age]
            dD[age] = ifr[age]*0.1*I[age]
            params doses: 0, act: (1..12).collectEntries { [it, 2 - 0.13*it] }, ifr: (1..12).collectEntries { [it, 0.001*1.4**it] }
            initial S: 999 - doses[age], I: 1; time 0..6000 }
            println optimise(scenario { }) { choose doses[age]: 0..999; minimise last('D'); require sum(doses) <= 4000 }.value'''), 11.1731935)
    }

    /** The numbers of a script that gives no warning. */
    private List<Double> quietly(String script) {
        def result = run(script)
        assert result.status == 0 && !result.err.contains('warning:'), result.err
        result.out.readLines()*.toDouble()
    }
}
