package org.sirworkbench.batch;

import java.util.List;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;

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
        R0,
        RC,
        HERD_THRESHOLD,
        ATTACK_RATE;

        /** Whether it is a figure of the infection as a whole, and so is taken of no name. */
        public boolean isOfInfection() {
            return compareTo(R0) >= 0;
        }
    }

    /** Throws if it cannot be taken from these runs. */
    public void check(Inputs inputs) {
        switch (kind) {
            case TOTAL -> Rows.flowPositions(inputs.flat(), of);
            case R0, RC, HERD_THRESHOLD, ATTACK_RATE -> inputs.reading().infection();
            default -> inputs.flat().column(of);
        }
        if (kind == Type.VALUE) {
            inputs.time().require(argument);
        }
    }

    /** Each measure of each run, on this thread; NaN for a run that fails. */
    public static double[][] ofEach(List<Measure> measures, Inputs base, Design design) {
        double[][] results = new double[measures.size()][design.size()];
        if (!measures.isEmpty()) {
            new MeasureReader(base, design, measures, results, new Sweep.FailedRuns()).solve(0, design.size());
        }
        return results;
    }

    double from(Simulation run) {
        return switch (kind) {
            case PEAK -> run.peak(of).value();
            case PEAK_TIME -> run.peak(of).time();
            case LAST -> run.last(of);
            case VALUE -> run.value(of, argument);
            case TOTAL -> run.total(of);
            case DURATION -> run.duration(of, argument);
            case R0 -> run.r0();
            case RC -> run.rc();
            case HERD_THRESHOLD -> run.herdThreshold();
            case ATTACK_RATE -> run.attackRate();
        };
    }

    boolean isPeak() {
        return kind == Type.PEAK || kind == Type.PEAK_TIME;
    }

    boolean needsWholeRun() {
        return kind == Type.DURATION || kind.isOfInfection();
    }
}
