package org.sirworkbench.analysis;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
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

    /** A hundred times the default tolerance: a cheap run whose errors are a hundred times ours. */
    private static final double COARSE = 1e-8;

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
        Trajectory run = watch(Trajectory.of(inputs, settings, progress), warn);
        if (inputs.flat().dynamics().isDiscrete()) {
            Trajectory disturbed = Trajectory.of(inputs, settings.withTolerances(ROUNDINGS, Double.NaN), progress);
            warnIfApart(firstGap(run, disturbed, AGREEMENT), inputs, warn);
            return run;
        }
        if (!settings.isDefault() || run.stepCount() < LONG_RUN) {
            return run;
        }
        try {
            if (Double.isNaN(firstGap(
                    run, Trajectory.of(inputs, settings.withTolerances(COARSE, Double.NaN), progress), AGREEMENT))) {
                return run;
            }
            Trajectory fine = Trajectory.of(inputs, settings.withTolerances(FINE, Double.NaN), progress);
            warnIfApart(firstGap(fine, run, 10 * AGREEMENT), inputs, warn);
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
    private static double firstGap(Trajectory better, Trajectory other, double agreement) {
        FlatModel flat = better.flat();
        TimeSpan time = better.inputs().time();
        double[] times = IntStream.rangeClosed(1, CHECKPOINTS)
                .mapToDouble(i -> time.to() - (time.to() - time.from()) * (CHECKPOINTS - i) / CHECKPOINTS)
                .toArray();
        double[][] ours = better.replay(new DenseSampler(better.compiled(), flat.compartments(), times))
                .values();
        double[][] theirs = other.replay(new DenseSampler(better.compiled(), flat.compartments(), times))
                .values();
        for (int k = 0; k < times.length; k++) {
            for (int i = 0; i < ours.length; i++) {
                double largest = Arrays.stream(ours[i]).map(Math::abs).max().orElse(0);
                boolean signed = Arrays.stream(ours[i]).anyMatch(value -> value < 0);
                if (Math.abs(ours[i][k] - theirs[i][k]) > agreement * (signed ? largest : ours[i][k]) + NOBODY) {
                    return times[k];
                }
            }
        }
        return Double.NaN;
    }
}
