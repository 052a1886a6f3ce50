package org.sirworkbench.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Readings.Reading;
import org.sirworkbench.observation.Readings.SeriesRow;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * What the data up to each row say of the state then. One filter for each draw of the unknowns goes through the rows in
 * step, so only summaries are kept of the past. After a collapse they are NaN.
 */
public final class FilteredStates {
    /** The particles that each summary rests on, if there are as many. */
    public static final int SAMPLES = 20_000;

    /** Of each series: see {@link #of}. */
    private static final List<String> COLUMNS = List.of("fitted", "lower", "upper", "residual", "q025", "q975");

    private static final List<String> STATISTICS = List.of("mean", "sd", "q025", "q25", "median", "q75", "q975");

    /** The compartments and outputs, with their groups. */
    public final List<String> names;

    private final StateSpaceModel model;
    private final int[] timesWithRows;

    /** By series, column and row. */
    private final double[][][] rows;

    /** By name, statistic and time. */
    private final double[][][] states;

    private final List<ParticleFilter> filters = new ArrayList<>();
    private final int each;

    public FilteredStates(ObservationModel observations, List<Draw> draws, int particles, Jobs jobs) {
        FlatModel flat = observations.inputs().flat();
        Set<String> flows = flat.counted().stream()
                .map(cell -> flat.variable(cell).baseName())
                .collect(Collectors.toSet());
        names = Rows.names(observations.scenario()).stream()
                .filter(name -> !flows.contains(ObservationModel.baseName(name)))
                .toList();
        model = new StateSpaceModel(
                observations, names.stream().map(flat::column).toList());
        timesWithRows = IntStream.range(0, model.times())
                .filter(time -> model.readings.at(time).length > 0)
                .toArray();
        rows = observations.series().stream()
                .map(one -> unknown(COLUMNS.size(), one.size()))
                .toArray(double[][][]::new);
        states = names.stream()
                .map(name -> unknown(STATISTICS.size(), model.times()))
                .toArray(double[][][]::new);
        each = Math.min(particles, SAMPLES / draws.size());
        jobs.run("Filtering the states", 0, 1, job -> {
            for (Draw draw : draws) {
                filters.add(ParticleFilter.of(
                        model,
                        draw.values(),
                        particles,
                        ParticleFilter.PassKind.STATES,
                        job.part(filters.size(), 0).seed(),
                        job.threads()));
            }
            UniformRandomProvider random = RandomStreams.of(job.seed(), -1);
            for (int time = 0; time < model.times(); time++) {
                filters.forEach(ParticleFilter::next);
                filters.removeIf(filter -> filter.collapse() >= 0);
                if (!filters.isEmpty() && model.readings.at(time).length > 0) {
                    summarise(time, random);
                }
                job.progress().accept(1.0 / model.times());
            }
            return this;
        });
        filters.clear();
    }

    /**
     * For each row of a series: the median of its centre given the data so far, as {@code fitted}, between {@code q025}
     * and {@code q975}; the band from {@code lower} to {@code upper} in which the earlier data put 95% of observations;
     * and as {@code residual}, the normal score of the observed value in that forecast.
     */
    public double[] of(int series, String column) {
        return rows[series][COLUMNS.indexOf(column)].clone();
    }

    /** The time of each row of the data, and each name's statistics as a stochastic scenario's table has them. */
    public Table table() {
        List<Column<?>> columns = Rows.timeColumns(model.observations.scenario(), withRows(model.readings.times));
        for (int n = 0; n < names.size(); n++) {
            for (int k = 0; k < STATISTICS.size(); k++) {
                columns.add(Column.of(names.get(n) + "_" + STATISTICS.get(k), withRows(states[n][k])));
            }
        }
        return new Table(columns);
    }

    private double[] withRows(double[] byTime) {
        return IntStream.of(timesWithRows).mapToDouble(time -> byTime[time]).toArray();
    }

    private void summarise(int time, UniformRandomProvider random) {
        int first = model.formulas - names.size();
        for (int n = 0; n < names.size(); n++) {
            int formula = first + n;
            RunningSummary spread = RunningSummary.of(sample(0, true, (seen, i) -> seen[formula][i]));
            states[n][0][time] = spread.mean();
            states[n][1][time] = spread.sd();
            for (int k = 0; k < Bands.SHARES.size(); k++) {
                states[n][2 + k][time] = spread.quantile(Bands.SHARES.get(k));
            }
        }
        Reading[] readings = model.readings.at(time);
        for (int r = 0; r < readings.length; r++) {
            for (SeriesRow row : readings[r].rows()) {
                summarise(r, row, random);
            }
        }
    }

    private void summarise(int reading, SeriesRow row, UniformRandomProvider random) {
        Family family = row.family();
        double[] a = new double[family.arity()];
        RunningSummary centre = RunningSummary.of(sample(reading, true, (seen, i) -> {
            Arrays.setAll(a, k -> seen[row.output() + k][i]);
            return family.centre(a, 0);
        }));
        double[] ahead = Arrays.stream(sample(reading, false, (seen, i) -> {
                    Arrays.setAll(a, k -> seen[row.output() + k][i]);
                    return family.admits(a, 0) ? family.draw(random, a, 0) : Double.NaN;
                }))
                .filter(Double::isFinite)
                .toArray();
        double below = Arrays.stream(ahead)
                .map(value -> (1 + Math.signum(row.value() - value)) / 2)
                .sum();
        RunningSummary spread = RunningSummary.of(ahead);
        double[] figures = {
            centre.quantile(0.5), spread.quantile(0.025), spread.quantile(0.975),
            Distribution.normal(0, 1).quantile((below + 0.5) / (ahead.length + 1)), centre.quantile(0.025),
                    centre.quantile(0.975)
        };
        for (int k = 0; k < figures.length; k++) {
            rows[row.series()][k][row.row()] = figures[k];
        }
    }

    @FunctionalInterface
    private interface ParticleValue {
        double of(double[][] seen, int particle);
    }

    /** @param weighed whether to take the particles as the latest data leave them, or as they came */
    private double[] sample(int reading, boolean weighed, ParticleValue value) {
        double[] values = new double[filters.size() * each];
        Arrays.setAll(values, k -> {
            ParticleFilter filter = filters.get(k / each);
            int i = filter.spaced(k % each, each);
            return value.of(filter.seen(reading), weighed ? filter.ancestors[i] : i);
        });
        return values;
    }

    private static double[][] unknown(int count, int length) {
        double[][] values = new double[count][length];
        Arrays.stream(values).forEach(one -> Arrays.fill(one, Double.NaN));
        return values;
    }
}
