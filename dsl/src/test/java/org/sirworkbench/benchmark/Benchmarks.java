package org.sirworkbench.benchmark;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Runs one benchmark by its name. */
public final class Benchmarks {
    private static final String SIR = "model { dS = -beta*S*I/N; dI = beta*S*I/N - gamma*I; dR = gamma*I }\n";
    private static final int REPEATS = 15;

    private Benchmarks() {}

    public static void main(String[] names) throws IOException, InterruptedException {
        switch (names[0]) {
            case "sweeps" -> Sweeps.run();
            case "delays" -> DelayedSweep.run();
            case "fit" -> fit();
            case "posterior" -> Posteriors.run(Arrays.asList(names).subList(1, names.length));
            case "chance" -> chance();
            case "individuals" -> Individuals.run();
            case "filter" -> Filters.run();
            case "groups" -> groups();
            case "patches" -> Patches.run();
            case "sliders" -> Sliders.run();
            case "pages" -> Pages.run();
            case "startup" -> startup();
            default -> throw new IllegalArgumentException("there is no benchmark called " + names[0]);
        }
    }

    private static void fit() {
        double[] ours = new Harness().script(SIR + """
                def s = scenario { params beta: 1, gamma: 0.5; initial S: 762, I: 1; time 0..14 }
                def flu = data('boarding-school.csv', start: '1978-01-21')
                def estimates = { fit(s, flu) { estimate beta: 0.1..10, gamma: 0.01..5; observe in_bed: leastSquares(I) }.estimates }
                println timed(estimates)/1e3
                println((1..200).collect { timed { 30.times { estimates() } } }.min()/30e3)
                estimates().values().each { println it }
                """, 1);
        double[] theirs = Harness.command("Rscript", "fit.R");
        Harness.report("fit, first in the JVM", ours[0], "ms");
        Harness.report(String.format("fit, warm (beta %.5f, gamma %.5f)", ours[2], ours[3]), ours[1], "ms");
        Harness.report(
                String.format(
                        "  R (beta %.5f, gamma %.5f; %.1f times ours)", theirs[1], theirs[2], theirs[0] / ours[1]),
                theirs[0],
                "ms");
    }

    private static void chance() {
        double[] ours = new Harness().script(SIR + """
                def mean = { scenario { params beta: 0.3, gamma: 0.1; initial S: 9990, I: 10; time 0..365, step: 365; stochastic runs: 3000, seed: 1 }.mean('R', 365) }
                println((0..5).collect { timed(mean) }.min()/3000)
                println mean()
                """, 1);
        double[] theirs = Harness.command("./gillespie", "3000");
        Harness.report(String.format("exact SIR (mean final size %.0f)", ours[1]), ours[0], "µs a run");
        Harness.report(
                String.format("  C (mean final size %.0f; %.2f times ours)", theirs[1], theirs[0] / ours[0]),
                theirs[0],
                "µs a run");
    }

    /** The one with 100 regions comes first, so that its time includes the JVM's warming up. */
    private static void groups() {
        int[] regions = {100, 1, 25, 50, 100, 200};
        for (int i = 0; i < regions.length; i++) {
            String script = "def regions = 1.." + regions[i] + "\n" + """
                    def mixing = (1..16).collectEntries { a -> [a, (1..16).collectEntries { b -> [b, 1/(1 + (a - b).abs())] }] }
                    println timed {
                        model {
                            strata age: 1..16, region: regions
                            flow S[age, region] >> E[age, region], q*S[age, region]*(sum(j in age) { mixing[age, j]*I[j, region]/N[j, region] } + travel*prevalence)
                            flow E[age, region] >> I[age, region], sigma*E[age, region]
                            flow I[age, region] >> R[age, region], gamma*I[age, region]
                            N[age, region] = S[age, region] + E[age, region] + I[age, region] + R[age, region]
                            prevalence = sum(I)/sum(N)
                        }
                        scenario { params q: 0.06, travel: 0.1, sigma: 0.2, gamma: 0.1; initial S: 10_000, I: [5: [1: 10]]; time 0..365 }.last('R')
                    }/1e6
                    """;
            double seconds = DoubleStream.generate(() -> new Harness().script(script, 1)[0])
                    .limit(i == 0 ? 1 : 5)
                    .min()
                    .orElseThrow();
            Harness.report(
                    "SEIR, 16 ages × " + regions[i] + " regions, " + (i == 0 ? "first in the JVM" : "warm"),
                    seconds,
                    "s");
        }
    }

    private static void startup() throws IOException, InterruptedException {
        String sir = System.getProperty("sir.launcher");
        Path script = Path.of("basic.sir");
        String text = Files.readString(Path.of(sir).resolveSibling("scripts/basics/sir.sir"));
        Files.writeString(script, text);
        Runnable run = () -> Harness.command(sir, "run", "basic.sir", "--csv", "sir.csv");
        double[] times = milliseconds(
                () -> {
                    edit(script, text);
                    run.run();
                },
                run,
                () -> Harness.command("Rscript", "basic.R"));
        double edited = times[0];
        double same = times[1];
        double r = times[2];
        Harness.report("Rscript with deSolve, to CSV", r, "ms");
        Harness.report(String.format("sir run to CSV, script unchanged (%.2f times R)", same / r), same, "ms");
        Harness.report(String.format("sir run to CSV, script just edited (%.2f times R)", edited / r), edited, "ms");
        Process watching = new ProcessBuilder(sir, "run", "basic.sir", "--csv", "sir.csv", "--watch")
                .redirectErrorStream(true)
                .start();
        try (BufferedReader lines = watching.inputReader(StandardCharsets.UTF_8)) {
            Runnable awaitRun = () -> lines.lines()
                    .filter(line -> line.contains("Watching"))
                    .findFirst()
                    .orElseThrow();
            awaitRun.run();
            Harness.report(
                    "from saving to the new CSV under --watch",
                    milliseconds(() -> {
                        edit(script, text);
                        awaitRun.run();
                    })[0],
                    "ms");
        } finally {
            watching.destroy();
            watching.waitFor();
        }
    }

    private static void edit(Path script, String text) {
        try {
            Files.writeString(script, text.replace("0.3", "0.3" + System.nanoTime() % 1_000_000_000));
        } catch (IOException e) {
            throw new java.io.UncheckedIOException(e);
        }
    }

    /** The median of each, after a first round. They take turns, so that a busy spell slows them alike. */
    private static double[] milliseconds(Runnable... works) {
        double[][] times = new double[works.length][REPEATS + 1];
        for (int round = 0; round <= REPEATS; round++) {
            for (int i = 0; i < works.length; i++) {
                long began = System.nanoTime();
                works[i].run();
                times[i][round] = (System.nanoTime() - began) / 1e6;
            }
        }
        return Arrays.stream(times)
                .mapToDouble(own -> Harness.median(Arrays.copyOfRange(own, 1, own.length)))
                .toArray();
    }
}
