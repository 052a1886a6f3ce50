package org.sirworkbench.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Firings;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.observe.PeakFinder;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.stochastic.Reactions;
import org.sirworkbench.stochastic.Simulator;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Task;
import org.sirworkbench.work.Workers;

/** The runs of a stochastic scenario. They are not kept: any of them can be made again from the seed and its index. */
public final class Ensemble {

    /** Longer than a user would wait unwarned. */
    private static final double LONG_SECONDS = 600;

    /** Longer than this is almost surely a slip; the binomial method does such work in seconds. */
    private static final double MAX_SECONDS = 7200;

    /** The runs are cut into at least so many ranges, for they differ in length. */
    private static final int PARTS = 64;

    /** The first wave needs Rt about a hundred times, which with more terms than this takes longer than the runs. */
    private static final int MOST_TERMS_FOR_RT = 100_000;

    private final Inputs inputs;
    private final StochasticSettings chance;
    private final Workers workers;
    private final Simulation expected;
    private final Simulator checked;
    private final Map<List<String>, Bands> bands = new HashMap<>();
    private final Map<List<Object>, double[]> values = new HashMap<>();
    private final List<Diagnostic> warnings = new ArrayList<>();
    private boolean timed;
    private double[] infections;
    private int extinct;
    private Course.Lull[] lulls;
    /** Whether a run has more than one lull, and only the first is known, which may be over before the wave is. */
    private boolean lullsUnsure;

    private FirstWave wave;
    private List<Diagnostic> doubts;

    /** Checks that the scenario can be simulated; nothing runs until a result is asked for. */
    public Ensemble(Inputs inputs, StochasticSettings chance, Workers workers) {
        this.inputs = inputs.staged();
        this.chance = chance;
        this.workers = workers;
        checked = this.inputs.simulator(chance);
        expected = Simulation.of(Trajectory.of(this.inputs, inputs.scenario().solver()));
    }

    public StochasticSettings chance() {
        return chance;
    }

    /** Throws if the runs would take too long, and gives what is doubtful about them before any is made. */
    public synchronized List<Diagnostic> warnings() {
        requireTime();
        if (doubts == null) {
            doubts = Stream.of(warnings.stream(), StepBias.warning(inputs, chance).stream())
                    .flatMap(some -> some)
                    .toList();
        }
        return doubts;
    }

    /** One run, with all the results of an ordinary one. */
    public Simulation run(int index) {
        requireTime();
        return Simulation.of(
                new Trajectory(inputs, observer -> inputs.simulator(chance).run(index, null, observer)),
                new Firings(
                        checked.flows(), observer -> inputs.simulator(chance).runCounting(index, null, observer)));
    }

    /** The spread of these names at each row. */
    public synchronized Bands bands(List<String> names) {
        List<String> usual = Bands.usualNames(inputs.scenario());
        return bands.computeIfAbsent(usual.containsAll(names) ? usual : names, this::gather);
    }

    /** The spread at one time. For a named flow it is the spread of the rate. */
    public RunningSummary at(String name, double t, boolean exactQuantiles) {
        inputs.time().require(t);
        int row = Arrays.binarySearch(inputs.time().rows(), t);
        if (row >= 0 && !Rows.isFlow(inputs.flat(), inputs.flat().column(name))) {
            RunningSummary spread = bands(List.of(name)).at(name, row);
            if (spread.isExact() || !exactQuantiles) {
                return spread;
            }
        }
        return RunningSummary.of(values(name, t));
    }

    /** Each run's value at one time. */
    public synchronized double[] values(String name, double t) {
        Slot slot = inputs.flat().column(name);
        return values.computeIfAbsent(List.of(name, t), key -> {
            DoubleStream.Builder all = DoubleStream.builder();
            spread(
                    new EnsembleTasks.ValuesAt(inputs, chance, slot, t),
                    some -> Arrays.stream(some).forEach(all));
            return all.build().toArray();
        });
    }

    /** The peaks of the first runs. A peak needs every event of its run, which is several times slower than rows. */
    public List<Peak> peaks(String name, int most) {
        return IntStream.range(0, Math.min(most, chance.runs()))
                .mapToObj(run -> {
                    PeakFinder peaks =
                            new PeakFinder(inputs.compiled(), inputs.flat().column(name));
                    inputs.simulator(chance).run(run, null, peaks);
                    return peaks.peak();
                })
                .toList();
    }

    /** Each run's new infections, with those that events seed, if the model has infection. */
    public double[] infections() {
        inputs.reading().infection();
        bands(List.of());
        return infections.clone();
    }

    /** The share of runs in which nobody is infected at the end. */
    public double extinctAtEnd() {
        int runs = infections().length;
        return (double) extinct / runs;
    }

    /** Whether the chance of dying out needs so much more work that it is found only when it is asked for. */
    public boolean isDyingOutSlow() {
        return inputs.prepared().reactions().terms() > MOST_TERMS_FOR_RT;
    }

    /** The share of runs in which the infection is gone without having taken off. */
    public synchronized double chanceOfDyingOut() {
        inputs.reading().infection();
        requireTime();
        if (wave == null) {
            wave = firstWave();
        }
        if (Double.isNaN(wave.minor())) {
            throw new SirException(
                    Code.WITHHELD,
                    chance.at(),
                    "there is no telling a minor outbreak from a major one, because the equations give no Rt",
                    "count the runs by a size of your own, as in: runs.count { it.last('R') < 20 }");
        }
        bands(List.of());
        if (lullsUnsure) {
            gather(Bands.usualNames(inputs.scenario()));
        }
        return (double) Arrays.stream(lulls).filter(wave::isMissed).count() / lulls.length;
    }

    private FirstWave firstWave() {
        Course.Tally tally = Course.Tally.of(inputs, checked.flows());
        List<Expr> rates = IntStream.range(0, tally.cases().length)
                .mapToObj(f -> Algebra.multiply(
                        Expr.number(tally.cases()[f]), checked.flows().get(f).rate()))
                .toList();
        return FirstWave.of(expected, Algebra.sum(rates), tally.infected());
    }

    /** The rows of every run, with a first column that says which. */
    public Table table() {
        List<String> names = Rows.names(inputs.scenario());
        double[] times = inputs.time().rows();
        Rows.requireRoom((long) times.length * chance.runs(), names.size() + 2L, chance.at());
        List<Table> tables = new ArrayList<>();
        spread(
                new EnsembleTasks.EveryRow(inputs, chance, names),
                some -> some.forEach(rows -> {
                    List<Column<?>> columns = Rows.timeColumns(inputs.scenario(), times);
                    IntStream.range(0, rows.length).forEach(i -> columns.add(Column.of(names.get(i), rows[i])));
                    tables.add(new Table(columns));
                }));
        return Stacking.keyed(
                Column.of(
                        "run",
                        IntStream.rangeClosed(1, chance.runs()).asDoubleStream().toArray()),
                tables);
    }

    private <R> void spread(Task<R> task, Consumer<R> gather) {
        requireTime();
        workers.spread(chance.runs(), Math.min(1024, (chance.runs() + PARTS - 1) / PARTS), task, gather);
    }

    /** One pass over the runs gives the bands, and with them each run's last values and its infections. */
    private Bands gather(List<String> names) {
        FlatModel flat = inputs.flat();
        Bands made = new Bands(inputs, names, chance.runs());

        Course.Tally tally = Course.Tally.of(inputs, checked.flows());
        double[][] ends = new double[names.size()][chance.runs()];
        double[] counts = new double[chance.runs()];
        // The first wave can cost more than the runs, so it is found only for the chance of dying out.
        double since = wave == null ? Double.NEGATIVE_INFINITY : wave.end();
        Course.Lull[] firstLulls = new Course.Lull[chance.runs()];
        BitSet gone = new BitSet();
        BitSet again = new BitSet();
        requireTime();
        made.gather(new EnsembleTasks.Courses(inputs, chance, made.names(), tally, since), PARTS, workers, some -> {
            for (EnsembleTasks.RunEnd end : some) {
                IntStream.range(0, ends.length).forEach(i -> ends[i][end.run()] = end.last()[i]);
                gone.set(end.run(), end.extinct());
                again.set(end.run(), end.lullsAgain());
                firstLulls[end.run()] = end.lull();
                counts[end.run()] = end.infections();
            }
        });
        IntStream.range(0, ends.length)
                .filter(i -> !Rows.isFlow(flat, flat.column(names.get(i))))
                .forEach(i -> values.put(List.of(names.get(i), inputs.time().to()), ends[i]));
        infections = counts;
        extinct = gone.cardinality();
        lulls = firstLulls;
        lullsUnsure = wave == null && !again.isEmpty();

        return made;
    }

    /** The equations say how many events to expect, and so how long the exact method will take. */
    private synchronized void requireTime() {
        if (timed) {
            return;
        }
        double[] events = new double[1];
        Reactions reactions = inputs.prepared().reactions();
        List<Expr> rates = reactions.eventRates();
        double[] highest = new double[inputs.flat().compartments().size()];
        try {
            Readout total = new Readout(inputs.compiled(), List.of(Algebra.sum(rates)));
            expected.trajectory().replay(step -> {
                Quadrature.add(total, step, step.from(), step.to(), events);
                double[] state = step.state(step.to());
                Arrays.setAll(highest, i -> Math.max(highest[i], state[i]));
            });
            warnings.addAll(expected.warnings());
        } catch (SirException unsolvable) {
            // The runs themselves will show whether the fault is theirs too.
            events[0] = 0;
        }
        double seconds = chance.isExact() ? events[0] * chance.runs() * reactions.secondsPerEvent(inputs.started()) : 0;
        String message = "these exact runs have about " + Numbers.rounded(events[0] * chance.runs(), 2)
                + " events and would take about " + Numbers.rounded(seconds / 3600, 2) + " hours on one core";
        String remedy = "for a large population, add: method: 'binomial', dt: 0.1; or ask for fewer runs";
        if (seconds > MAX_SECONDS && workers.isLocal()) {
            throw new SirException(Code.LIMIT, chance.at(), message + "; the limit is 2 hours", remedy);
        } else if (seconds > LONG_SECONDS) {
            warnings.add(Diagnostic.warning(Code.STOCHASTIC_DOUBT, chance.at(), message, remedy));
        }
        warnings.addAll(reactions.warnings(inputs.started(), chance, highest));
        timed = true;
    }
}
