package org.sirworkbench.benchmark;

import java.util.List;
import java.util.Locale;

/** Effective draws a second, beside Stan. */
final class Posteriors {
    private static final String SCHOOL = """
            def s = scenario { model 'SIRfrequency'; params population: 763, I0: 1; time 0..14, start: '1978-01-21' }
            def rows = data('boarding-school.csv')
            def names = ['beta', 'gamma', 'spread']
            def sample = { seed -> posterior(s, rows, seed: seed) {
                prior beta: normal(2, 1, min: 0), gamma: normal(0.4, 0.5, min: 0), spread: exponential(5)
                observe in_bed: negBinomial(mean: I, size: 1/spread) } }
            """;

    private static final String NEW_YORK = """
            model {
                flow S >> E, Re*S*I/(4*8.3e6)
                flow E >> I + W, E/3
                flow I >> none, I/4
                admitted = flow(W >> H1, W/dh)
                flow H1 >> H2, 2*H1/dd
                died = flow(H2 >> none, 2*H2/dd)
                initial S: 8.3e6 - 2*I0, E: I0, I: I0
            }
            def s = scenario {
                time 0..136, start: '2020-02-15'
                params R1: 3, R2: 2, R3: 1, R4: 1, R5: 1, I0: 100, dh: 5, dd: 8, Re: steps(0: R1, 26: R2, 37: R3, 55: R4, 90: R5)
            }
            def rows = data('%s', columns: ['HOSPITALIZED_COUNT', 'DEATH_COUNT'], to: '2020-06-30')
            def ranges = [R1: [1, 8], R2: [0.2, 6], R3: [0.1, 3], R4: [0.1, 3], R5: [0.1, 3], I0: [0.1, 10000], dh: [1, 20],
                dd: [1, 30], ihr: [0.005, 0.2], hfr: [0.05, 1], k1: [1, 1000], k2: [1, 1000]]
            def names = ranges.keySet()
            def sample = { seed -> posterior(s, rows, seed: seed) {
                prior(*:ranges.collectEntries { name, ends -> [name, logUniform(ends[0], ends[1])] })
                observe HOSPITALIZED_COUNT: negBinomial(mean: ihr*admitted, size: k1)
                observe DEATH_COUNT: negBinomial(mean: ihr*hfr*died, size: k2) } }
            """;

    private static final String TIMED = """
            (1..%d).each { seed ->
                def post = sample(seed)
                println timed { post.mean(names[0]) }/1e6
                println names.collect { post.ess(it) }.min()
                println names.collect { post.rhat(it) }.max()
            }
            """;

    private Posteriors() {}

    /** @param files New York's daily counts, if they were given */
    static void run(List<String> files) {
        ours("boarding school", SCHOOL, 21);
        stan("school", "");
        for (String file : files) {
            ours("New York", NEW_YORK.formatted(file.replace("\\", "\\\\").replace("'", "\\'")), 6);
            stan("new-york", file);
        }
    }

    private static void ours(String name, String script, int seeds) {
        double[] found = new Harness().script(script + TIMED.formatted(seeds), 1);
        double[] rates = new double[seeds - 1];
        for (int seed = 0; seed < seeds; seed++) {
            double rate = found[3 * seed + 1] / found[3 * seed];
            report(name + ", seed " + (seed + 1), found[3 * seed + 1], found[3 * seed + 2], found[3 * seed]);
            if (seed > 0) {
                rates[seed - 1] = rate;
            }
        }
        Harness.report(name + ", the median after the first", Harness.median(rates), "a second");
    }

    private static void stan(String model, String file) {
        double[] found = Harness.command("Rscript", "stan.R", model, file);
        report("  Stan", found[0], found[1], found[2] + found[3]);
        report("  Stan, without its warm-up", found[0], found[1], found[3]);
    }

    private static void report(String name, double effective, double rhat, double seconds) {
        Harness.report(
                String.format(Locale.ROOT, "%s (%.0f in %.2f s, R-hat %.3f)", name, effective, seconds, rhat),
                effective / seconds,
                "a second");
    }
}
