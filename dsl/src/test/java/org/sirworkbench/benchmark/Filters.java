package org.sirworkbench.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The particle filter, beside one written in C. */
final class Filters {
    private static final int WEEKS = 42;
    private static final String UNIT = "ns a particle and step";

    /** The model of bootstrap.c, in days. */
    private static final String FLOWS = """
            model { flow S >> I, beta*S*I/40000; seen = flow(I >> R, 2/7*I); params beta: 3.8/7; initial S: 23500, I: 3 }
            def town = scenario { time 0..294; stochastic method: '%s', dt: 1, seed: 1; %s }
            """;

    private static final String DRAWS = """
            model {
                ill = binomial(S, 1 - exp(-3.8/7*I/40000)); well = binomial(I, 1 - exp(-2/7))
                S[t + 1] = S - ill; I[t + 1] = I + ill - well; seen[t + 1] = (t % 7 == 0 ? 0 : seen) + well
                initial S: 23500, I: 3, seen: 0
            }
            def town = scenario { time 0..294; stochastic seed: 1 }
            """;

    private static final String FILTER = """
            def reports = data(day: (1..42)*.multiply(7), cases: %s)
            def (count, filters) = [%d, %d]
            def filter = { likelihood(town, reports, particles: count, replicates: filters, seed: 1) {
                observe cases: negBinomial(mean: 0.06*seen, size: 10) }.logLikelihood }
            println filter()
            def used = { java.lang.management.ManagementFactory.threadMXBean.currentThreadCpuTime/1e3 }
            def times = (1..5).collect { def before = used(); [timed(filter), used() - before] }
            times.transpose().each { println it.min()*1e3/count/filters/294 }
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

    /** One number for each particle and row would take 240 MB. */
    private static final String LONG = """
            model { c = flow(none >> X, 20); flow X >> none, X; initial X: 20 }
            def s = scenario { time 0..3000; stochastic method: 'binomial', dt: 1, seed: 1 }
            def made = simulate(s, times: 1..3000, seed: 1) { observe y: poisson(mean: c) }
            println likelihood(s, made, particles: 10_000, replicates: 1) { observe y: poisson(mean: c) }.logLikelihood
            """;

    private final String reports;

    private Filters(double[] reports) {
        this.reports = Arrays.toString(reports);
    }

    static void run() {
        double[] theirs = Harness.command("./bootstrap");
        Filters filters = new Filters(Arrays.copyOf(theirs, WEEKS));
        String binomial = FLOWS.formatted("binomial", "");
        double[] ours = filters.time("filter, binomial steps", binomial, 10_000, 10);
        Harness.report(
                String.format("  C (log-likelihood %.2f; %.2f times ours)", theirs[WEEKS + 1], theirs[WEEKS] / ours[2]),
                theirs[WEEKS],
                UNIT);
        Harness.report("  two threads against one", ours[1] / filters.measure(binomial, 10_000, 10, 2)[1], "times");
        double one = filters.time("one filter of 100,000 particles", binomial, 100_000, 1)[1];
        Harness.report("  two threads against one", one / filters.measure(binomial, 100_000, 1, 2)[1], "times");
        filters.time("filter, discrete time", DRAWS, 10_000, 2);
        filters.time("filter, diffusion", FLOWS.formatted("diffusion", ""), 10_000, 1);
        filters.time("filter, with a trigger", FLOWS.formatted("binomial", "when(I > 5000) { beta = 0 }"), 4000, 1);
        Harness.report("filter, 14 years of SEIR with noise, 4,000 particles", new Harness().script(CITY, 1)[0], "s");
        commands();
    }

    /** Reports the processor's time on one thread, which is what the C program measures. */
    private double[] time(String name, String town, int particles, int replicates) {
        double[] found = measure(town, particles, replicates, 1);
        Harness.report(String.format("%s (log-likelihood %.2f)", name, found[0]), found[2], UNIT);
        return found;
    }

    /** The log-likelihood, the time on the clock, and the processor's time in the calling thread. */
    private double[] measure(String town, int particles, int replicates, int threads) {
        return new Harness().script(town + FILTER.formatted(reports, particles, replicates), threads);
    }

    private static void commands() {
        String sir = System.getProperty("sir.launcher");
        try {
            Files.writeString(Path.of("long.sir"), LONG);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Harness.report(
                "3,000 rows and 10,000 particles in a heap of 48 MB",
                Harness.command("env", "SIR_JAVA_OPTS=-Xmx48m", sir, "run", "long.sir")[0],
                "log-likelihood");
        long began = System.nanoTime();
        Harness.command(sir, "run", "--headless", "particle-filter.sir");
        Harness.report(
                "the boarding school by iterated filtering, whole command", (System.nanoTime() - began) / 1e9, "s");
    }
}
