package org.sirworkbench.benchmark;

import java.util.Arrays;

/** The particle filter, beside one written in C. */
final class Filters {
    private static final int WEEKS = 42;

    /** The model of bootstrap.c. */
    private static final String OUTBREAK = """
            model { unit 'weeks'; flow S >> I, 3.8*S*I/40000; recoveries = flow(I >> R, 2*I); initial S: 23500, I: 3 }
            def town = scenario { time 0..42; stochastic method: 'binomial', dt: 1/7, seed: 1 }
            def reports = data(week: 1..42, cases: %s)
            def filter = { likelihood(town, reports, particles: %d, replicates: %d, seed: 1) {
                observe cases: negBinomial(mean: 0.06*recoveries, size: 10) }.logLikelihood }
            println((0..5).collect { timed(filter) }.min()*1e3/100_000/42/7)
            println filter()
            """;

    /** Measles in a city, after He, Ionides and King (2010), with simulated reports. */
    private static final String CITY = """
            model {
                flow none >> S, 160
                flow S >> E, 4.7*(t % 91 < 70 ? 1.17 : 0.45)*(I + 3)**0.976/3.3e6*S*noise(1.7)
                flow E >> I, E/12.6
                recoveries = flow(I >> none, I/12)
                flow all >> none, each: 0.02/365
                initial S: 100_000, E: 175, I: 175
            }
            def city = scenario { time 0..5110; stochastic method: 'binomial', dt: 1, seed: 1 }
            def reports = simulate(city, times: (1..730)*.multiply(7), seed: 1) { observe cases: negBinomial(mean: 0.5*recoveries, size: 50) }
            def filter = { likelihood(city, reports, particles: 4000, replicates: 1, seed: 1) {
                observe cases: negBinomial(mean: 0.5*recoveries, size: 50) }.logLikelihood }
            println((0..2).collect { timed(filter) }.min()/1e6)
            """;

    private Filters() {}

    static void run() {
        double[] theirs = Harness.command("./bootstrap");
        String reports = Arrays.toString(Arrays.copyOf(theirs, WEEKS));
        double[] ours = new Harness().script(OUTBREAK.formatted(reports, 10_000, 10), 1);
        String unit = "ns a particle and step";
        Harness.report(String.format("filter, SIR (log-likelihood %.2f)", ours[1]), ours[0], unit);
        Harness.report(
                String.format("  C (log-likelihood %.2f; %.2f times ours)", theirs[WEEKS + 1], theirs[WEEKS] / ours[0]),
                theirs[WEEKS],
                unit);
        String large = OUTBREAK.formatted(reports, 100_000, 1);
        double one = new Harness().script(large, 1)[0];
        double two = new Harness().script(large, 2)[0];
        Harness.report("one filter of 100,000 particles", one, unit);
        Harness.report(String.format("  on two threads (%.2f times as fast)", one / two), two, unit);
        Harness.report("filter, 14 years of SEIR with noise, 4,000 particles", new Harness().script(CITY, 1)[0], "s");
    }
}
