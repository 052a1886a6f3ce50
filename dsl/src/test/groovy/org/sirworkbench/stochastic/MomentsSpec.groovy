package org.sirworkbench.stochastic

import org.sirworkbench.ScriptSpecification

/** The kinds of model in the Discrete Stochastic Models Test Suite whose moments have closed forms, so need no tables. */
class MomentsSpec extends ScriptSpecification {
    static final int RUNS = 4000
    static final List<Integer> TIMES = [1, 5, 10, 24, 25, 30, 50]

    def 'model #id has the mean and variance of its closed form'() {
        when:
        def found = numbers("""model { $model }
            def s = scenario { time 0..50; stochastic runs: $RUNS, seed: 1; $events }
            ${TIMES}.each { println s.mean('$name', it); println s.sd('$name', it) }""").collate(2)

        then: "the suite's scores: 4 standard errors of the mean, and 5 of the variance"
        [found, TIMES.collect(moments)].transpose().every { ours, exact ->
            def (mean, variance) = exact
            Math.abs(ours[0] - mean) <= 4 * Math.sqrt(variance / RUNS) && Math.abs(ours[1]**2 - variance) <= 5 * variance * Math.sqrt(2 / RUNS)
        }

        where:
        id       | model                        | events                | name   | moments
        '001-01' | births(100)                  | ''                    | 'X'    | birthDeath(100)
        '001-04' | births(10)                   | ''                    | 'X'    | birthDeath(10)
        '002-01' | arrivals(1, 1, 0.1)          | ''                    | 'X'    | immigration(1, 1, 0.1)
        '002-02' | arrivals(10, 1, 0.1)         | ''                    | 'X'    | immigration(10, 1, 0.1)
        '002-06' | arrivals(10, 1, 0.1, 'Sink') | ''                    | 'Sink' | { t -> [10 * t - immigration(10, 1, 0.1)(t)[0]] * 2 }
        '002-09' | arrivals(1, 1, 0.1)          | 'at(25) { X = 50 }'   | 'X'    | reset(25, 50)
        '002-10' | arrivals(1, 1, 0.1)          | 'at(22.5) { X = 20 }' | 'X'    | reset(22.5, 20)
        '004-01' | arrivals(1, 5, 0.2)          | ''                    | 'X'    | immigration(1, 5, 0.2)
        '004-02' | arrivals(1, 10, 0.4)         | ''                    | 'X'    | immigration(1, 10, 0.4)
    }

    private static String births(int start) {
        "flow X >> 2*X, 0.1*X; flow X >> none, 0.11*X; initial X: $start"
    }

    private static String arrivals(double rate, int size, double death, String sink = 'none') {
        "flow none >> $size*X, $rate; flow X >> $sink, $death*X; initial X: 0"
    }

    /** Births at 0.1 a head and deaths at 0.11 (Kendall 1948). */
    private static Closure birthDeath(int start) {
        return { t -> Math.exp(-0.01 * t).with { [start * it, start * 21 * it * (1 - it)] } }
    }

    /** Batches arrive at random and their members die one by one, which is a compound Poisson count. */
    private static Closure immigration(double rate, int size, double death) {
        return { t ->
            double mean = rate * size * (1 - Math.exp(-death * t)) / death
            [mean, mean + rate * size * (size - 1) * (1 - Math.exp(-2 * death * t)) / (2 * death)]
        }
    }

    /** After the reset, a binomial number of survivors is added to the new arrivals. */
    private static Closure reset(double time, int count) {
        return { t ->
            double alive = t < time ? 0 : Math.exp(-0.1 * (t - time))
            double arrived = immigration(1, 1, 0.1)(t < time ? t : t - time)[0]
            [arrived + count * alive, arrived + count * alive * (1 - alive)]
        }
    }
}
