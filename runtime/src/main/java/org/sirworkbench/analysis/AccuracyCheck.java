package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.ode.Leeway;
import org.sirworkbench.run.observe.DenseSampler;
import org.sirworkbench.run.observe.RunWarnings;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.time.TimeSpan;
import org.sirworkbench.work.Progress;

/**
 * Solves a run and gathers its warnings. Error control is step by step, so over a long run errors can grow, without
 * bound in a chaotic one; such a run is solved again more coarsely to see how far its numbers can be trusted.
 */
final class AccuracyCheck {

    /** In fewer steps than this, errors of 1e-10 cannot grow to the fifth digit. */
    private static final int LONG_RUN = 400;

    /** Two runs are compared at this many times; once they part, they stay apart. */
    private static final int CHECKPOINTS = 8;

    /** A value takes more steps than this to rise from nobody and fall back, so no such wave passes unseen. */
    private static final int STEPS_PER_CHECK = 16;
    /** Times the usual tolerance: a cheap run whose errors are a hundred times ours. */
    private static final double COARSE = 100;

    /** With this many compartments empty at the start, an infection may have a long way to go. */
    private static final int MANY_EMPTY = 100;

    /** About a hundred roundings, by which a second run in discrete time is disturbed at each step. */
    private static final double ROUNDINGS = 1e-14;
    /** As fine as rounding allows. */
    private static final double FINE = 1e-13;
    /** With errors proportional to the tolerance, this gap from the coarse run leaves five digits in ours. */
    private static final double AGREEMENT = 3e-4;

    /** Smaller differences than this do not count, however small the values. */
    private static final double NOBODY = 1e-12;

    private AccuracyCheck() {}

    static Trajectory watch(Trajectory run, Consumer<Diagnostic> warn) {
        RunWarnings doubts = new RunWarnings(run.flat(), run.inputs().prepared()::flows);
        SignCheck signs = new SignCheck(run.flat(), run.inputs().prepared()::flows);
        run.replay(doubts.andThen(signs));
        doubts.warnings().forEach(warn);
        signs.warnings().forEach(warn);
        return run;
    }

    static Trajectory solve(Inputs inputs, Progress progress, Consumer<Diagnostic> warn) {
        SolverSettings settings = inputs.scenario().solver();
        Optional<Trajectory> quick = withLeeway(inputs, progress);
        Trajectory run = watch(quick.orElseGet(() -> Trajectory.of(inputs, settings, progress)), warn);
        if (inputs.flat().dynamics().isDiscrete()) {
            Trajectory disturbed = Trajectory.of(inputs, settings.withTolerances(ROUNDINGS, Double.NaN), progress);
            warnIfApart(firstGap(run, disturbed::replay, evenTimes(run), AGREEMENT), inputs, warn);
            return run;
        }
        if (quick.isPresent() || !settings.isDefault() || run.solverSteps() < LONG_RUN) {
            return run;
        }
        try {
            if (agreesWithCoarse(run, 0, evenTimes(run), progress)) {
                return run;
            }
            Trajectory fine = Trajectory.of(inputs, settings.withTolerances(FINE, Double.NaN), progress);
            warnIfApart(firstGap(fine, run::replay, evenTimes(run), 10 * AGREEMENT), inputs, warn);
            return fine;
        } catch (SirException e) {
            warn.accept(Diagnostic.warning(
                    Code.INACCURATE,
                    inputs.scenario().at(),
                    "the accuracy of this run could not be confirmed: at another tolerance, "
                            + e.diagnostics().get(0).message(),
                    "compare it with a run that sets solver 'auto', rtol: 1e-9"));
            return run;
        }
    }

    /**
     * A run that does not follow {@linkplain org.sirworkbench.run.Unreached unreached} values. One of those may yet
     * grow by itself, as behind a closed border, so the run counts only if a coarser one agrees with it.
     */
    private static Optional<Trajectory> withLeeway(Inputs inputs, Progress progress) {
        SolverSettings settings = inputs.scenario().solver();
        if (inputs.flat().compartments().size() < MANY_EMPTY
                || inputs.flat().dynamics().isDiscrete()
                || settings.isFixedStep()
                || !Double.isNaN(settings.rtol())
                || !Double.isNaN(settings.atol())) {
            return Optional.empty();
        }
        try {
            double[] start = inputs.flat().layout().compartmentsOf(inputs.started());
            if (Arrays.stream(start).filter(value -> value == 0).count() < MANY_EMPTY) {
                return Optional.empty();
            }
            double level = NOBODY
                    * Arrays.stream(start)
                            .map(Math::abs)
                            .filter(value -> value > 0)
                            .reduce(1, Math::min);
            Trajectory run = Trajectory.of(inputs, settings, new Leeway(1, level), progress);
            return agreesWithCoarse(run, level, timesThroughout(run), progress) ? Optional.of(run) : Optional.empty();
        } catch (SirException e) {
            // Such a value may have strayed below zero. A true fault is met again by the strict run.
            return Optional.empty();
        }
    }

    private static boolean agreesWithCoarse(Trajectory run, double level, double[] times, Progress progress) {
        Inputs inputs = run.inputs();
        Leeway coarse = new Leeway(COARSE, COARSE * level);
        return Double.isNaN(firstGap(
                run,
                sampler -> Trajectory.solve(inputs, inputs.scenario().solver(), coarse, progress, sampler),
                times,
                AGREEMENT));
    }

    private static double[] evenTimes(Trajectory run) {
        TimeSpan time = run.inputs().time();
        return IntStream.rangeClosed(1, CHECKPOINTS)
                .mapToDouble(i -> time.to() - (time.to() - time.from()) * (CHECKPOINTS - i) / CHECKPOINTS)
                .toArray();
    }

    /**
     * A wave that comes too early leaves no trace once it is over, so these times follow the run's own pace. Each is in
     * the middle of a long step, away from any jump that two runs would place a little apart.
     */
    private static double[] timesThroughout(Trajectory run) {
        List<double[]> spans = new ArrayList<>();
        run.replay(step -> spans.add(new double[] {step.from(), step.to()}));
        DoubleStream middles = IntStream.range(0, spans.size() / STEPS_PER_CHECK)
                .mapToObj(i -> Collections.max(
                        spans.subList(i * STEPS_PER_CHECK, (i + 1) * STEPS_PER_CHECK),
                        Comparator.comparingDouble(span -> span[1] - span[0])))
                .mapToDouble(span -> (span[0] + span[1]) / 2);
        return DoubleStream.concat(middles, Arrays.stream(evenTimes(run)))
                .sorted()
                .toArray();
    }

    private static void warnIfApart(double time, Inputs inputs, Consumer<Diagnostic> warn) {
        if (!Double.isNaN(time)) {
            warn.accept(Diagnostic.warning(
                    Code.INACCURATE,
                    inputs.scenario().at(),
                    "this run is so sensitive (it may be chaotic) that by t = " + Numbers.brief(time)
                            + " its values are not good to five digits",
                    "the kind of behaviour can be trusted, but not the value at a given time"));
        }
    }

    /** The first checkpoint at which two runs differ, or NaN. */
    private static double firstGap(Trajectory better, Consumer<DenseSampler> other, double[] times, double agreement) {
        FlatModel flat = better.flat();
        double[][] ours = better.replay(new DenseSampler(better.compiled(), flat.compartments(), times))
                .values();
        DenseSampler sampler = new DenseSampler(better.compiled(), flat.compartments(), times);
        other.accept(sampler);
        double[][] theirs = sampler.values();
        int first = times.length;
        for (int i = 0; i < ours.length; i++) {
            double largest = 0;
            double least = 0;
            for (double value : ours[i]) {
                largest = Math.max(largest, Math.abs(value));
                least = Math.min(least, value);
            }
            for (int k = 0; k < first; k++) {
                double scale = least < -NOBODY ? largest : Math.abs(ours[i][k]);
                first = Math.abs(ours[i][k] - theirs[i][k]) > agreement * scale + NOBODY ? k : first;
            }
        }
        return first < times.length ? times[first] : Double.NaN;
    }
}
