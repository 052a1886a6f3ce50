package org.sirworkbench.batch;

import java.util.List;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;

/**
 * One number taken from each run of a batch.
 *
 * @param of a compartment, definition or named flow; empty for a figure of the infection as a whole
 * @param argument the time of a value, or the level of a duration
 */
public record Measure(String name, Type kind, String of, double argument) {
    /** What is taken. */
    public enum Type {
        PEAK,
        PEAK_TIME,
        LAST,
        VALUE,
        TOTAL,
        DURATION,
        EQUILIBRIUM,
        /** Of the infection if it names nothing. Infinite for a run that has not died out by its end. */
        EXTINCTION_TIME,
        R0,
        RC,
        HERD_THRESHOLD,
        ATTACK_RATE;

        /** Whether it is a figure of the infection as a whole, and so is taken of no name. */
        public boolean isOfInfection() {
            return compareTo(R0) >= 0;
        }
    }

    /** Throws if it cannot be taken from the solution of these equations. */
    public void check(Inputs inputs) {
        if (kind == Type.EXTINCTION_TIME) {
            throw new SirException(
                    Code.SWEEP,
                    "extinctionTime is a measure of stochastic runs, for the equations never quite reach zero",
                    "add stochastic runs: 1000, seed: 1 to the scenario of a sweep; or take duration('I', above: 1)");
        }
        checkNames(inputs);
    }

    void checkNames(Inputs inputs) {
        if (kind == Type.TOTAL) {
            Rows.flowPositions(inputs.flat(), of);
        } else if (kind == Type.EXTINCTION_TIME && of.isEmpty()) {
            if (inputs.reading().findInfection().isEmpty()) {
                throw new SirException(
                        Code.SWEEP,
                        "extinctionTime is that of an infection, but nothing in this model passes one on",
                        "name what is to die out, as in: extinctionTime('I')");
            }
        } else if (kind.isOfInfection() || isOfRt(inputs)) {
            inputs.reading().infection();
        } else {
            inputs.flat().column(of);
        }
        if (kind == Type.VALUE) {
            inputs.time().require(argument);
        }
    }

    /** Each measure of each run, on this thread; NaN for a run that fails. */
    public static double[][] ofEach(List<Measure> measures, Inputs base, Design design) {
        return new Measurements(base, design, measures).take(BatchSolver.TOLERANCE).values;
    }

    /** From a run that is kept whole. */
    public double from(Simulation run) {
        return switch (kind) {
            case PEAK -> run.peak(of).value();
            case PEAK_TIME -> run.peak(of).time();
            case LAST -> run.last(of);
            case VALUE -> run.value(of, argument);
            case TOTAL -> run.total(of);
            case DURATION -> run.duration(of, argument);
            case EQUILIBRIUM -> run.equilibrium().value(of);
            case EXTINCTION_TIME ->
                run.trajectory().replay(new ExtinctionWatch(run.inputs(), of)).time();
            case R0 -> run.r0();
            case RC -> run.rc();
            case HERD_THRESHOLD -> run.herdThreshold();
            case ATTACK_RATE -> run.attackRate();
        };
    }

    public boolean isPeak() {
        return kind == Type.PEAK || kind == Type.PEAK_TIME;
    }

    /** Whether it belongs to the equations, and so is the same for every stochastic run. */
    public boolean isOfEquations() {
        return kind == Type.EQUILIBRIUM || (kind.isOfInfection() && kind != Type.ATTACK_RATE);
    }

    boolean needsWholeRun(Inputs inputs) {
        return kind == Type.DURATION || kind == Type.ATTACK_RATE || isOfRt(inputs);
    }

    private boolean isOfRt(Inputs inputs) {
        return (isProbed() || kind == Type.DURATION) && RtSeries.isMeant(inputs.flat(), of);
    }

    /** Whether a {@link Probe} can take it. */
    boolean isProbed() {
        return isPeak() || kind == Type.LAST || kind == Type.VALUE || kind == Type.TOTAL;
    }
}
