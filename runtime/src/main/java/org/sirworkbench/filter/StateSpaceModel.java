package org.sirworkbench.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Readings;
import org.sirworkbench.observation.Readings.Reading;
import org.sirworkbench.observation.Readings.SeriesRow;
import org.sirworkbench.observation.Series;
import org.sirworkbench.stochastic.ParticleModel;
import org.sirworkbench.stochastic.Particles;
import org.sirworkbench.work.Lazy;
import org.sirworkbench.work.Recipe;
import org.sirworkbench.work.Remade;

/** A stochastic scenario with its observed series, as a filter goes through them. It is shared between threads. */
public final class StateSpaceModel implements Remade {
    final ObservationModel observations;
    final Readings readings;

    /** The rows that have values, in the order in which they weigh the particles. */
    final List<SeriesRow> weighed = new ArrayList<>();

    /** For each time, and one more, how many of those come before it. */
    final int[] weighedBefore;

    /** The most of them at one time. */
    final int mostAtOnce;

    /** For each time, the mark that is set there for the counts that begin there; -1 if none does. */
    final int[] markAt;

    /** How many formulas are read off the particles. */
    final int formulas;

    /** For each name that is varied, its cells. */
    private final int[][] cells;

    /** For each name, whether it is a starting number of people. */
    private final boolean[] whole;

    private final int marks;
    private final Recipe<StateSpaceModel> recipe;
    private final Lazy<ParticleModel> sharing;
    private final Lazy<ParticleModel> owning;

    public StateSpaceModel(ObservationModel observations) {
        this(observations, List.of());
    }

    /** @param more formulas to read off the particles, after the arguments of the observations */
    StateSpaceModel(ObservationModel observations, List<? extends Expr> more) {
        this.observations = observations;
        recipe = () -> new StateSpaceModel(observations, more);
        readings = new Readings(observations);
        int times = readings.times.length;
        weighedBefore = new int[times + 1];
        int[] countedUntil = new int[times];
        for (int time = 0; time < times; time++) {
            for (Reading reading : readings.at(time)) {
                countedUntil[reading.start()] = time;
                Arrays.stream(reading.rows())
                        .filter(row -> !Double.isNaN(row.value()))
                        .forEach(weighed::add);
            }
            weighedBefore[time + 1] = weighed.size();
        }
        mostAtOnce = IntStream.range(0, times)
                .map(time -> weighedBefore[time + 1] - weighedBefore[time])
                .max()
                .orElse(0);
        markAt = marks(countedUntil);
        marks = Math.max(1, IntStream.of(markAt).max().orElse(0) + 1);
        Inputs inputs = observations.inputs();
        cells = observations.names().stream().map(inputs::cellsSetBy).toArray(int[][]::new);
        whole = new boolean[cells.length];
        for (int k = 0; k < whole.length; k++) {
            whole[k] = WholePeople.isCount(inputs, observations.names().get(k));
        }
        List<Expr> read = Stream.<Expr>concat(inputs.flat().watched().stream(), more.stream())
                .toList();
        formulas = read.size();
        sharing = new Lazy<>(() -> compiled(new int[0], read));
        owning = new Lazy<>(
                () -> compiled(Arrays.stream(cells).flatMapToInt(IntStream::of).toArray(), read));
    }

    @Override
    public Recipe<StateSpaceModel> recipe() {
        return recipe;
    }

    /** The value that a run takes for one that is tried: a starting number of people is rounded. */
    public double taken(int name, double value) {
        return whole[name] ? Math.rint(value) : value;
    }

    /** The scenario with these values for the names. */
    public Inputs inputs(double[] values) {
        Inputs inputs = observations.inputs();
        for (int k = 0; k < values.length; k++) {
            inputs = inputs.with(observations.names().get(k), taken(k, values[k]));
        }
        return inputs;
    }

    /** Particles that share one value for each name. */
    Particles start(double[] values, int count, long seed, int threads) {
        double[] shared = observations.inputs().cells();
        for (int k = 0; k < cells.length; k++) {
            for (int cell : cells[k]) {
                shared[cell] = taken(k, values[k]);
            }
        }
        return sharing.get().start(shared, new double[0][], count, seed, threads);
    }

    /** @param values by name, then by particle */
    Particles start(double[][] values, long seed, int threads) {
        double[][] own = IntStream.range(0, cells.length)
                .boxed()
                .flatMap(k -> IntStream.of(cells[k])
                        .mapToObj(cell -> Arrays.stream(values[k])
                                .map(value -> taken(k, value))
                                .toArray()))
                .toArray(double[][]::new);
        return owning.get().start(observations.inputs().cells(), own, values[0].length, seed, threads);
    }

    /** Gives each particle another value of one name. */
    void set(Particles particles, int name, double[] values) {
        for (int i = 0; i < cells[name].length; i++) {
            System.arraycopy(values, 0, particles.own(firstOwn(name) + i), 0, values.length);
        }
    }

    /** Whether a name gives only starting values and the times of interventions. */
    boolean actsOnlyAtStart(int name) {
        return IntStream.range(0, cells[name].length).allMatch(i -> owning.get().actsOnlyAtStart(firstOwn(name) + i));
    }

    /** The number of times at which the particles stop. */
    int times() {
        return readings.times.length;
    }

    Series seriesOf(SeriesRow row) {
        return observations.series().get(row.series());
    }

    private int firstOwn(int name) {
        int first = 0;
        for (int k = 0; k < name; k++) {
            first += cells[k].length;
        }
        return first;
    }

    private ParticleModel compiled(int[] own, List<Expr> read) {
        Inputs inputs = observations.inputs();
        return new ParticleModel(
                inputs.prepared().reactions(),
                inputs.time(),
                inputs.scenario().chance().orElseThrow(),
                own,
                read,
                marks);
    }

    /** A mark is used again once the last count from it has been read, so their number does not grow with the data. */
    private static int[] marks(int[] countedUntil) {
        int[] markAt = new int[countedUntil.length];
        List<Integer> busyUntil = new ArrayList<>();
        for (int time = 0; time < markAt.length; time++) {
            int mark = 0;
            while (mark < busyUntil.size() && busyUntil.get(mark) > time) {
                mark++;
            }
            markAt[time] = countedUntil[time] > time ? mark : -1;
            if (markAt[time] == busyUntil.size()) {
                busyUntil.add(countedUntil[time]);
            } else if (markAt[time] >= 0) {
                busyUntil.set(mark, countedUntil[time]);
            }
        }
        return markAt;
    }
}
