package org.sirworkbench.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sweeps beside their rivals. Each rival gets the loosest tolerance at which it is as accurate as we are. */
final class Sweeps {
    private static final int CHECKED = 21;
    private static final String SEIR = """
            model { dS = -beta*S*I/N; dE = beta*S*I/N - sigma*E; dI = sigma*E - gamma*I; dR = gamma*I }
            def s = scenario { params beta: 0.5, sigma: 0.2, gamma: 0.1; initial S: 999_990, I: 10; time 0..365
            """;
    private static final String LOOSE = SEIR + "solver rtol: 1e-6, atol: 1e-6 }\n";
    private static final String SEASONAL = "def s = scenario { model 'SEIRseasonal'; time 0..100 }\n";
    private static final String STIFF = """
            model { dA = -k*A + 1e4*B*C; dB = k*A - 1e4*B*C - 3e7*B**2; dC = 3e7*B**2 }
            def s = scenario { params k: 0.04; initial A: 1; time 0..1e11, step: 1e10 }
            """;

    /** With no measure, the runs' daily rows go into bands. */
    private record Workload(
            String title, String name, String scenario, String varied, String range, String measure, int runs) {
        String sweep(int count) {
            return "sweep(s) { vary " + varied + ": linspace(" + range + ", " + count + ")"
                    + (measure.isEmpty() ? " }" : "; measure x: " + measure + " }");
        }
    }

    private record Rival(String title, int slower, List<String> command) {
        double[] run(Workload workload, double tolerance, int runs, String mode) {
            return Harness.command(Stream.concat(
                            command.stream(),
                            Stream.of(workload.name(), String.valueOf(tolerance), String.valueOf(runs), mode))
                    .toArray(String[]::new));
        }
    }

    private static final List<Rival> RIVALS = List.of(
            new Rival("Boost.odeint", 4, List.of("./odeint")),
            new Rival("deSolve, model in C", 100, List.of("Rscript", "desolve.R", "C")),
            new Rival("deSolve, model in R", 1000, List.of("Rscript", "desolve.R", "R")),
            new Rival("SciPy", 1000, List.of("/usr/bin/python3", "with_scipy.py")));

    private Sweeps() {}

    static void run() {
        Workload last = new Workload("last value, 1e-6", "last", LOOSE, "beta", "0.3, 0.7", "last('R')", 100_000);
        List.of(
                        last,
                        new Workload("peak, 1e-6", "peak", LOOSE, "beta", "0.3, 0.7", "peak('I')", 100_000),
                        new Workload("daily rows, 1e-6", "rows", LOOSE, "beta", "0.3, 0.7", "", 50_000),
                        new Workload(
                                "last value, no settings",
                                "last",
                                SEIR + "}\n",
                                "beta",
                                "0.3, 0.7",
                                "last('R')",
                                100_000),
                        new Workload(
                                "seasonal, 100 years", "seasonal", SEASONAL, "beta1", "0.04, 0.06", "last('I')", 1024),
                        new Workload("Robertson", "stiff", STIFF, "k", "0.03, 0.05", "last('A')", 512))
                .forEach(Sweeps::compare);
        double million = time(last, 1_000_000, 1);
        Harness.report("a million runs, one thread", million, "s");
        Harness.report("  two threads are faster by", million / time(last, 1_000_000, 2), "times");
        Harness.report("  it is longer than 100,000 runs by", 10 * million / time(last, 100_000, 1), "times");
    }

    /** Microseconds a run: the best of twelve sweeps, or of three very long ones. */
    private static double time(Workload workload, int runs, int threads) {
        return new Harness()
                .script(
                        workload.scenario() + "println((1.." + (runs < 1_000_000 ? 12 : 3) + ").collect { timed { "
                                + workload.sweep(runs) + ".size() } }.min()/" + runs + ")",
                        threads)[0];
    }

    private static void compare(Workload workload) {
        double[] reference =
                RIVALS.get(0).run(workload, workload.name().equals("stiff") ? 1e-12 : 1e-14, CHECKED, "check");
        // A sweep of one run has that run as its median.
        String rows = "linspace(" + workload.range() + ", " + CHECKED
                + ").each { b -> def one = sweep(s) { vary beta: [b] }; (0..365).each { day -> 'SEIR'.each { println one[it + '_median'][day] } } }";
        double error = error(
                new Harness()
                        .script(
                                workload.scenario()
                                        + (workload.measure().isEmpty()
                                                ? rows
                                                : workload.sweep(CHECKED) + "['x'].each { println it }"),
                                1),
                reference);
        double ours = time(workload, workload.runs(), 1);
        Harness.report(String.format("%s: SIR Workbench (error %.1e)", workload.title(), error), ours, "µs a run");
        for (Rival rival : RIVALS) {
            double tolerance = IntStream.rangeClosed(8, 56)
                    .mapToDouble(quarter -> Math.pow(10, -quarter / 4.0))
                    .filter(tried -> tried < 3000 * error
                            && error(rival.run(workload, tried, CHECKED, "check"), reference) <= error)
                    .findFirst()
                    .orElse(1e-14);
            double theirs = rival.run(workload, tolerance, Math.max(3, workload.runs() / rival.slower()), "time")[0];
            Harness.report(
                    String.format("  %s (tolerance %.1e; %.2f times ours)", rival.title(), tolerance, theirs / ours),
                    theirs,
                    "µs a run");
            if (workload.measure().isEmpty() && rival.equals(RIVALS.get(0))) {
                double whole = rival.run(workload, tolerance, workload.runs() / rival.slower(), "bands")[0];
                Harness.report(
                        String.format("    also making the bands (%.2f times ours)", whole / ours), whole, "µs a run");
            }
        }
    }

    /** The largest relative error; for rows, relative to the value plus one person. */
    private static double error(double[] values, double[] reference) {
        double floor = reference.length > CHECKED ? 1 : 0;
        return values.length != reference.length
                ? Double.POSITIVE_INFINITY
                : Arrays.stream(IntStream.range(0, values.length).toArray())
                        .mapToDouble(i -> Math.abs(values[i] - reference[i]) / (Math.abs(reference[i]) + floor))
                        .max()
                        .orElseThrow();
    }
}
