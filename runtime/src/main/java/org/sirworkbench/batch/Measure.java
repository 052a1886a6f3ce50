package org.sirworkbench.batch;

import org.sirworkbench.analysis.Infection;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.model.Inputs;

/**
 * One number taken from each run of a batch.
 *
 * @param of a compartment, definition or named flow; empty for R0
 * @param argument the time of a value, or the level of a duration
 */
public record Measure(String name, Kind kind, String of, double argument) {
    /** What is taken. */
    public enum Kind {
        PEAK,
        PEAK_TIME,
        LAST,
        VALUE,
        TOTAL,
        DURATION,
        R0
    }

    public static Measure of(String name, Kind kind, String of) {
        return new Measure(name, kind, of, Double.NaN);
    }

    /** Throws if it cannot be taken from these runs. */
    public void check(Inputs inputs) {
        switch (kind) {
            case TOTAL -> Rows.flowPositions(inputs.dynamics(), of);
            case R0 -> Infection.of(inputs.dynamics());
            default -> inputs.dynamics().column(of);
        }
        if (kind == Kind.VALUE) {
            inputs.time().require(argument);
        }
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
        };
    }

    boolean isPeak() {
        return kind == Kind.PEAK || kind == Kind.PEAK_TIME;
    }

    boolean needsWholeRun() {
        return kind == Kind.DURATION || kind == Kind.R0;
    }
}
