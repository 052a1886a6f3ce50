package org.sirworkbench.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Large stiff models beside CVODE, which gets the loosest tolerance at which it is as accurate as we are. */
final class Patches {
    private static final String LINE = """
            flow I[k] >> I[k + 1], 1e4*I[k]
            flow I[k + 1] >> I[k], 1e4*I[k + 1]
            """;
    private static final String GRID = """
            flow I[x, y] >> I[x + 1, y], 100*I[x, y]
            flow I[x + 1, y] >> I[x, y], 100*I[x + 1, y]
            flow I[x, y] >> I[x, y + 1], 100*I[x, y]
            flow I[x, y + 1] >> I[x, y], 100*I[x, y + 1]
            """;

    /** Each time is of a new run of a model that is already compiled. The values are those that patches.c prints. */
    private static final String MEASURE = """
            def inputs = s.simulation.inputs()
            println((1..5).collect { timed { org.sirworkbench.analysis.Simulation.of(inputs).last('S') } }.min()/1e3)
            def run = org.sirworkbench.analysis.Simulation.of(inputs)
            def patches = inputs.flat().compartments().size().intdiv(3)
            [1, 2, 5, 10, 20, 40, 60, 80, 100, 150, 200].each { day ->
                def state = (day == 200 ? run.trajectory().last() : run.trajectory().stepAt(day)).state(day)
                3.times { part -> (0..<patches).step(7) { println state[part*patches + it] } }
            }
            """;

    private static final String SCALE = """
            def used = { System.gc(); (Runtime.runtime.totalMemory() - Runtime.runtime.freeMemory())/1e6 }
            def before = used()
            def began = System.nanoTime()
            %s
            s.last('S')
            println((System.nanoTime() - began)/1e6)
            println(used() - before)
            assert s.last('I') > 0
            """;

    /** @param floor errors are relative to the value plus this */
    private record Workload(
            String title, int rows, int columns, boolean ring, double mixing, String solver, double floor) {
        String script() {
            String at = columns > 1 ? "[x, y]" : "[k]";
            String force = mixing > 0 ? "(" + (1 - mixing) + "*I@ + " + mixing + "*sum(I)/N)" : "I@";
            return ("model {\nstrata "
                            + (columns > 1
                                    ? "x: 1.." + rows + ", y: 1.." + columns
                                    : "k: " + (ring ? "ring" : "") + "(1.." + rows + ")")
                            + (mixing > 0 ? "\nN = sum(S) + sum(I) + sum(R)" : "")
                            + "\nflow S@ >> I@, 0.3*S@*" + force + "\nflow I@ >> R@, 0.1*I@\n"
                            + (columns > 1 ? GRID : LINE)
                            + "}\ndef s = scenario { initial S: 1, I: " + (columns > 1 ? "[1: [1: 0.01]]" : "[1: 0.01]")
                            + "; time 0..200; " + solver + " }\n")
                    .replace("@", at);
        }

        double[] cvode(double rtol, String mode) {
            return Harness.command(
                    "./patches",
                    "" + rows,
                    "" + columns,
                    ring ? "1" : "0",
                    "" + mixing,
                    "" + rtol,
                    "" + rtol * floor,
                    mode);
        }

        double error(double[] values, int first, double[] reference) {
            return IntStream.range(0, reference.length)
                    .mapToDouble(i -> Math.abs(values[first + i] - reference[i]) / (Math.abs(reference[i]) + floor))
                    .max()
                    .orElseThrow();
        }
    }

    private Patches() {}

    static void run() throws IOException {
        Workload line = new Workload("1,000 in a line", 1000, 1, false, 0, "", 1e-14);
        Workload longLine = new Workload("10,000 in a line", 10_000, 1, false, 0, "", 1e-14);
        List.of(
                        line,
                        new Workload(
                                "the same, loosely",
                                1000,
                                1,
                                false,
                                0,
                                "solver 'stiff', rtol: 1e-6, atol: 1e-12",
                                1e-6),
                        new Workload("1,000 in a ring, with N", 1000, 1, true, 0.01, "", 1e-14),
                        new Workload("32 × 32 in a grid", 32, 32, false, 0, "", 1e-14))
                .forEach(Patches::compare);
        for (Workload workload : List.of(line, longLine)) {
            double[] cost = new Harness().script(SCALE.formatted(workload.script()), 1);
            Harness.report(workload.title() + ": lowering, compiling and solving", cost[0], "ms");
            Harness.report("  memory held by the model and its run", cost[1], "MB");
        }
        String sir = System.getProperty("sir.launcher");
        double plain = command(sir, "def s = scenario { model 'SIR' }\n");
        Harness.report("sir run, plain SIR", plain, "ms");
        for (Workload workload : List.of(line, longLine)) {
            double whole = command(sir, workload.script());
            Harness.report(
                    String.format("sir run, %s (%.1f times that)", workload.title(), whole / plain), whole, "ms");
        }
    }

    private static void compare(Workload workload) {
        double[] reference = workload.cvode(1e-13, "check");
        double[] ours = new Harness().script(workload.script() + MEASURE, 1);
        double error = workload.error(ours, 1, reference);
        Harness.report(String.format("%s: SIR Workbench (error %.1e)", workload.title(), error), ours[0], "ms");
        // Errors add up over the steps, so no looser tolerance will do.
        double rtol = error / 10;
        while (rtol > 1e-12 && workload.error(workload.cvode(rtol, "check"), 0, reference) > error) {
            rtol /= Math.sqrt(Math.sqrt(10));
        }
        double theirs = workload.cvode(rtol, "time")[0];
        Harness.report(
                String.format("  CVODE with KLU (tolerance %.1e; %.2f times ours)", rtol, theirs / ours[0]),
                theirs,
                "ms");
    }

    /** The whole command, with the cache filled. */
    private static double command(String sir, String script) throws IOException {
        Files.writeString(Path.of("patches.sir"), script + "println s.last('S')\n");
        return IntStream.range(0, 3)
                .mapToDouble(round -> {
                    long began = System.nanoTime();
                    Harness.command(sir, "run", "--headless", "patches.sir");
                    return (System.nanoTime() - began) / 1e6;
                })
                .min()
                .orElseThrow();
    }
}
