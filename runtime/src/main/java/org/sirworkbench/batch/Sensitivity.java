package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.random.SobolSequenceGenerator;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Workers;

/**
 * Sobol indices from a digitally shifted Sobol sequence: first-order by the estimator of Saltelli et al. (2010), total
 * by Jansen's (1999), and 95% intervals by the bootstrap, which for such a sequence errs on the wide side. In a
 * stochastic scenario the random stream is one more input, so that runs which differ in one name have the same luck,
 * and the share that is left to chance is told.
 */
public final class Sensitivity {

    /** Enough bootstrap resamples for an interval good to two digits. */
    private static final int RESAMPLES = 200;

    private static final int MOST_NAMES = 100;
    private static final double BITS = 0x1p52;

    /** A measure that varies by less than this share varies only with the solver's error. */
    private static final double SOLVER_ERROR = 1e-7;

    private final Sweep sweep;
    private final int samples;
    private final long seed;
    private final List<String> names;
    private final Map<String, List<Indices>> indices = new HashMap<>();
    private final List<Diagnostic> warnings = new ArrayList<>();

    /** An estimate with its 95% interval. */
    public record Estimate(double value, double lower, double upper) {}

    /** The share of a measure's variance that is due to one name alone, and to it with all its interactions. */
    public record Indices(Estimate first, Estimate total) {}

    /** Takes {@code samples} times two more than the number of names runs. */
    public Sensitivity(
            Scenario scenario,
            Map<String, Distribution> distributions,
            List<Outcome> measures,
            int samples,
            long seed,
            Workers workers) {
        if (samples < 16 || distributions.size() > MOST_NAMES || measures.isEmpty()) {
            throw new SirException(
                    Code.SWEEP,
                    "a sensitivity analysis needs a measure, at least 16 samples, and no more names than the limit of "
                            + MOST_NAMES,
                    "write, for example, samples: 4096 and: measure size: last('R')");
        }
        this.samples = samples;
        this.seed = seed;
        List<String> varied = List.copyOf(distributions.keySet());
        String chance = Stream.iterate("chance", name -> name + "_")
                .filter(name -> !varied.contains(name))
                .findFirst()
                .orElseThrow();
        names = Stream.concat(varied.stream(), scenario.chance().map(any -> chance).stream())
                .toList();
        Design points = design(varied, List.copyOf(distributions.values()));
        int runs = measures.stream().anyMatch(Outcome::isAggregate)
                ? scenario.chance().map(StochasticSettings::runs).orElse(1)
                : 1;
        IntUnaryOperator stream =
                point -> runs * (2 * (point % samples) + (isFromB(point / samples, varied.size()) ? 1 : 0));
        sweep = new Sweep(
                scenario,
                points,
                scenario.chance().isPresent() ? points.repeated(runs, stream) : points,
                measures,
                workers);
    }

    /** The stochastic runs behind each value of a measure; 0 if it is of the equations. */
    public int runsPerValue() {
        return sweep.base().scenario().chance().isPresent() ? sweep.runsPerPoint() : 0;
    }

    public Scenario scenario() {
        return sweep.base().scenario();
    }

    /** Those that are varied, and then in a stochastic scenario that of chance. */
    public List<String> names() {
        return names;
    }

    public List<String> measures() {
        return sweep.measures().stream().map(Outcome::name).toList();
    }

    public Indices of(String measure, String name) {
        if (!measures().contains(measure) || !names.contains(name)) {
            boolean known = measures().contains(measure);
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "there is no " + (known ? "varied name '" + name : "measure '" + measure) + "'",
                    Spelling.suggest(known ? name : measure, known ? names : measures(), "there are"));
        }
        return indices.computeIfAbsent(measure, this::estimate).get(names.indexOf(name));
    }

    /** One row for each measure and name. */
    public Table table() {
        List<Indices> rows = measures().stream()
                .flatMap(measure -> names.stream().map(name -> of(measure, name)))
                .toList();
        List<Column<?>> columns = new ArrayList<>(List.of(
                Column.ofText(
                        "measure",
                        measures().stream()
                                .flatMap(measure -> names.stream().map(name -> measure))
                                .toList()),
                Column.ofText(
                        "parameter",
                        measures().stream().flatMap(measure -> names.stream()).toList())));
        for (String kind : List.of("first", "total")) {
            List<Estimate> estimates = rows.stream()
                    .map(row -> kind.equals("first") ? row.first() : row.total())
                    .toList();
            columns.add(Column.of(
                    kind, estimates.stream().mapToDouble(Estimate::value).toArray()));
            columns.add(Column.of(
                    kind + "_lower",
                    estimates.stream().mapToDouble(Estimate::lower).toArray()));
            columns.add(Column.of(
                    kind + "_upper",
                    estimates.stream().mapToDouble(Estimate::upper).toArray()));
        }
        return new Table(columns);
    }

    public List<Diagnostic> warnings() {
        return Stream.concat(sweep.warnings().stream(), warnings.stream()).toList();
    }

    /** Blocks of runs: A, B, and then for each name A with that name's values from B. */
    private Design design(List<String> varied, List<Distribution> distributions) {
        int d = distributions.size();
        double[][] values = new double[d][Design.checkedSize((double) samples * (names.size() + 2), d)];
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(2 * d);
        long[] shifts =
                RandomStreams.of(seed, 0).longs(2L * d).map(bits -> bits >>> 12).toArray();
        for (int row = 0; row < samples; row++) {
            double[] point = sequence.nextVector();
            Arrays.setAll(
                    point,
                    k -> distributions.get(k % d).quantile((((long) (point[k] * BITS) ^ shifts[k]) + 0.5) / BITS));
            for (int i = 0; i < d; i++) {
                for (int block = 0; block < names.size() + 2; block++) {
                    values[i][block * samples + row] = point[isFromB(block, i) ? d + i : i];
                }
            }
        }
        return new Design(varied, values, List.of());
    }

    private static boolean isFromB(int block, int name) {
        return block == 1 || block == name + 2;
    }

    private List<Indices> estimate(String measure) {
        double[] y = sweep.results()[measures().indexOf(measure)];
        int[] rows = IntStream.range(0, samples)
                .filter(row -> IntStream.range(0, names.size() + 2)
                        .allMatch(block -> Double.isFinite(y[block * samples + row])))
                .toArray();
        RunningSummary spread =
                RunningSummary.of(Arrays.stream(rows).mapToDouble(row -> y[row]).toArray());
        if (!(spread.sd() > SOLVER_ERROR * Math.abs(spread.mean()))) {
            warnings.add(Diagnostic.warning(
                    Code.SWEEP_DOUBT,
                    Span.NONE,
                    "'" + measure + "' does not vary beyond solver error, so its indices mean nothing",
                    "measure something that these names affect"));
        }
        double[] best = shares(y, rows, spread.mean());
        double[][] again = new double[best.length][RESAMPLES];
        UniformRandomProvider random = RandomStreams.of(seed, 1);
        for (int k = 0; k < RESAMPLES; k++) {
            Cancellation.check();
            double[] resampled = shares(
                    y,
                    Arrays.stream(rows)
                            .map(row -> rows[random.nextInt(rows.length)])
                            .toArray(),
                    spread.mean());
            for (int i = 0; i < best.length; i++) {
                again[i][k] = resampled[i];
            }
        }
        IntFunction<Estimate> estimate = i -> new Estimate(
                best[i],
                RunningSummary.of(again[i]).quantile(0.025),
                RunningSummary.of(again[i]).quantile(0.975));
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Indices(estimate.apply(2 * i), estimate.apply(2 * i + 1)))
                .toList();
    }

    /** The first-order and total index of each name in turn. */
    private double[] shares(double[] y, int[] rows, double mean) {
        double[] shares = new double[2 * names.size()];
        double variance = 0;
        for (int row : rows) {
            double a = y[row] - mean;
            double b = y[samples + row] - mean;
            variance += (a * a + b * b) / 2;
            for (int i = 0; i < names.size(); i++) {
                double change = y[(i + 2) * samples + row] - y[row];
                shares[2 * i] += b * change;
                shares[2 * i + 1] += change * change / 2;
            }
        }
        double whole = variance;
        return Arrays.stream(shares).map(share -> share / whole).toArray();
    }
}
