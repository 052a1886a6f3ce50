package org.sirworkbench.benchmark;

import java.util.Arrays;
import java.util.stream.Stream;

/** A sweep of a delay equation, beside deSolve's dede. */
final class DelayedSweep {
    private static final String SCRIPT = """
            model { flow S >> I, beta*S*I/1e6/(1 + delay(I, 7)/1e4); flow I >> R, 0.2*I }
            def s = scenario { params beta: 0.5; initial S: 999_990, I: 10; time 0..365; %s }
            def left = { runs -> sweep(s) { vary beta: linspace(0.3, 0.7, runs); measure S: last('S') }['S'] }
            println((1..8).collect { timed { left(1000) } }.min()/1000)
            left(21).each { println it }
            """;

    private DelayedSweep() {}

    static void run() {
        for (String solver : new String[] {"", "solver 'auto', rtol: 1e-6, atol: 1e-6"}) {
            double[] ours = new Harness().script(SCRIPT.formatted(solver), 1);
            double[] theirs = Harness.command(Stream.concat(
                            Stream.of("Rscript", "dede.R"),
                            Arrays.stream(ours).skip(1).mapToObj(Double::toString))
                    .toArray(String[]::new));
            String unit = "µs a run";
            Harness.report(
                    String.format("delay, %s (error %.1g)", solver.isEmpty() ? "no settings" : "1e-6", theirs[0]),
                    ours[0],
                    unit);
            Harness.report(String.format("  dede, model in C (%.2f times ours)", theirs[1] / ours[0]), theirs[1], unit);
            Harness.report(String.format("  dede, model in R (%.1f times ours)", theirs[2] / ours[0]), theirs[2], unit);
        }
    }
}
