package org.sirworkbench.batch

import org.sirworkbench.ScriptSpecification

/** Runs side by side, against closed forms and published values. */
class LanesSpec extends ScriptSpecification {
    static double decayed(Number rate, int day) {
        Math.exp(-rate.doubleValue() * day) / (day < 10 ? 1 : 0.5)
    }

    static double mean(List<Number> rates, int day) {
        rates.sum { decayed(it, day) } / rates.size()
    }

    def 'every row of every run counts, with an event on a row: #design'() {
        expect: 'X decays at its rate and doubles on day 10, and Y follows it at once or slowly'
        near(numbers("""
            model { dX = -rate*X; dY = $pull*(X - Y) }
            def s = scenario { params rate: 1; initial X: 1; time 0..20; at(10) { X = 2*X } }
            def all = sweep(s) { vary rate: $rates }
            all['X_mean'].each { println it }
            all['X_median'].each { println it }
            """), (0..20).collect { day -> mean(rates, day) } + (0..20).collect { decayed(rates.toSorted()[20], it) })

        where:
        design            | pull | rates
        'neighbours'      | 1    | (0..40).collect { 0.2 + it / 1000 }
        'far apart'       | 1    | (0..40).collect { it * 7 % 41 / 100 }
        'stiff, in lanes' | 1e8  | (0..40).collect { it * 7 % 41 / 100 }
    }

    def "a sweep of Robertson's problem has the value of the Bari Test Set"() {
        expect:
        near(numbers('''
            model { dA = -k*A + 1e4*B*C; dB = k*A - 1e4*B*C - 3e7*B**2; dC = 3e7*B**2 }
            def s = scenario { params k: 0.04; initial A: 1; time 0..1e11, step: 1e10 }
            println sweep(s) { vary k: linspace(0.03, 0.05, 21); measure x: last('A') }['x'][10]
            '''), 0.2083340149701255e-7)
    }

    def 'the rows between long stiff steps are right too'() {
        expect: 'the solution of Prothero and Robinson is 2 + sin t'
        near(numbers('''
            model { dX = -pull*(X - 2 - sin(t)) + cos(t) }
            def s = scenario { params pull: 1; initial X: 2; time 0..20, step: 0.1 }
            sweep(s) { vary pull: linspace(1e7, 1e8, 20) }['X_mean'].each { println it }
            '''), (0..200).collect { 2 + Math.sin(it / 10d) })
    }
}
