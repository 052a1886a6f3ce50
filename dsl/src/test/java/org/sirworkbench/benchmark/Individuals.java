package org.sirworkbench.benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.cli.Scripts;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.stochastic.Simulator;

/** Exact SIR among individuals, beside C that is written for each model. */
final class Individuals {
    private static final String PLANE = "0.02*sum(j in k) { I[j]*exp(-10*sqrt((x[k] - x[j])**2 + (y[k] - y[j])**2)) }";
    private static final String RING = "20*people*(I[k - 2] + I[k - 1] + I[k + 1] + I[k + 2])/N";
    private static final int ROUNDS = 5;

    private Individuals() {}

    static void run() throws IOException {
        compare("plane", PLANE, 1000, 100);
        compare("ring", RING, 1000, 300);
        compare("ring", RING, 10_000, 30);
        Files.writeString(Path.of("plane.sir"), script(PLANE, 1000, 100));
        long began = System.nanoTime();
        Harness.command(System.getProperty("sir.launcher"), "run", "plane.sir", "--headless");
        Harness.report("plane, the whole command: 100 runs, summary and plot", (System.nanoTime() - began) / 1e9, "s");
    }

    private static String script(String force, int people, int runs) {
        return """
                def n = %d
                def x = vector((1..n).collectEntries { [it, it*0.7548776662d %% 1] })
                def y = vector((1..n).collectEntries { [it, it*0.569840291d %% 1] })
                model {
                    strata k: ring(1..n)
                    flow S[k] >> I[k], S[k]*%s
                    flow I[k] >> R[k], 0.2*I[k]
                    N = sum(S) + sum(I) + sum(R)
                    output N
                }
                scenario { initial S: [1: 0, default: 1], I: [1: 1]; time 0..200; stochastic runs: %d, seed: 1 }
                """.formatted(people, force.replace("people", "" + people), runs);
    }

    private static void compare(String model, String force, int people, int runs) {
        long began = System.nanoTime();
        Scenario scenario = Scripts.run(script(force, people, runs)).get(0);
        Simulator simulator = Inputs.of(scenario).simulator(scenario.chance().orElseThrow());
        double[] end = {scenario.time().to()};
        simulator.run(0, end, step -> {});
        Harness.report(
                model + " of " + people + ", from the text to the first run", (System.nanoTime() - began) / 1e9, "s");
        double[] sizes = new double[ROUNDS * runs];
        double fastest = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            began = processorTime();
            double events = 0;
            for (int run = round * runs; run < (round + 1) * runs; run++) {
                double[] firings = simulator.run(run, end, step -> {});
                sizes[run] = Arrays.stream(firings, people, 2 * people).sum();
                events += Arrays.stream(firings).sum();
            }
            fastest = Math.min(fastest, (processorTime() - began) / events);
        }
        RunningSummary size = RunningSummary.of(sizes);
        double[] theirs = Harness.command("./individuals", model, "" + people, "" + runs);
        Harness.report(
                String.format("  ours (final size %.0f ± %.0f)", size.mean(), size.sd() / Math.sqrt(sizes.length)),
                fastest,
                "ns an event");
        Harness.report(
                String.format(
                        "  C (final size %.0f ± %.0f; %.2f times ours)", theirs[1], theirs[2], theirs[0] / fastest),
                theirs[0],
                "ns an event");
    }

    /** As the rival measures itself. */
    private static long processorTime() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
