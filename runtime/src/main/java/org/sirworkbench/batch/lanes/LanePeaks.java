package org.sirworkbench.batch.lanes;

import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.observe.RunningMaximum;

/**
 * Finds peaks in lanes: a vector loop gives each slope at the end of a step, and a turn from rising to falling is
 * refined.
 */
final class LanePeaks {
    private static final int MOST_ROUNDS = 40;

    /** A turn is placed to this share of a step, which gives its height to rounding. */
    private static final double SETTLED = 1e-8;

    private final LaneRoutine slopes;
    private final int count;
    private final StateLayout layout;
    private final double[][] cells;
    private final int[] constants;
    private final Frame prepared;
    private final Frame watched;
    private final double[] attention;
    private final RunningMaximum[][] maxima;
    private final double rtol;
    private double[][] before;
    private double[][] after;

    LanePeaks(LaneModel model, int count, int width, double rtol) {
        this.rtol = rtol;
        this.slopes = model.slopes;
        this.count = count;
        layout = model.layout;
        cells = slopes.cells(width);
        constants = slopes.constants();
        prepared = slopes.scalar().frame();
        watched = model.watched.frame();
        attention = LaneRoutine.array(width);
        before = LaneRoutine.arrays(count, width);
        after = LaneRoutine.arrays(count, width);
        maxima = new RunningMaximum[count][width];
    }

    void advance() {
        double[][] swap = before;
        before = after;
        after = swap;
    }

    /** Works out the slopes at the end of the step, and calls attention to each lane in which one turns. */
    void evaluate(LaneArrays stages, double[] wanted, int n) {
        if (count == 0) {
            return;
        }
        cells[0] = stages.end;
        layout.load(stages.after, cells);
        for (int p = 0; p < count; p++) {
            cells[slopes.output(p)] = after[p];
        }
        slopes.run(cells, n);
        System.arraycopy(attention, 0, wanted, 0, n);
        for (int p = 0; p < count; p++) {
            double[] was = before[p];
            double[] is = after[p];
            for (int l = 0; l < n; l++) {
                if (was[l] * is[l] <= 0 && was[l] > 0 && is[l] <= 0) {
                    wanted[l] = Double.NEGATIVE_INFINITY;
                }
            }
        }
    }

    /** Notes when a lane needs attention for other reasons. */
    void remember(int lane, double time) {
        attention[lane] = time;
    }

    boolean isTurning(int lane) {
        for (int p = 0; p < count; p++) {
            if (before[p][lane] > 0 && after[p][lane] <= 0) {
                return true;
            }
        }
        return false;
    }

    void undo(int lane) {
        for (int p = 0; p < count; p++) {
            after[p][lane] = before[p][lane];
        }
    }

    void reset(int lane) {
        for (int p = 0; p < count; p++) {
            maxima[p][lane] = new RunningMaximum(rtol);
        }
    }

    /** Takes the values at one end of a stretch. */
    void see(int lane, Segment segment, double t, double[] state) {
        if (count > 0) {
            segment.enter(watched);
            watched.run(segment.inside(t), state);
            for (int p = 0; p < count; p++) {
                maxima[p][lane].see(watched.output(2 * p), t);
            }
        }
    }

    /** Begins a stretch. */
    void enter(int lane, Segment segment, double t, double[] state) {
        if (count > 0) {
            see(lane, segment, t, state);
            segment.enter(prepared);
            for (int cell : constants) {
                cells[cell][lane] = prepared.cells()[cell];
            }
            for (int p = 0; p < count; p++) {
                after[p][lane] = watched.output(2 * p + 1);
            }
        }
    }

    /** Finds where each turning slope is zero, by the Illinois form of false position. */
    void refine(int lane, Segment segment, double from, double length, double[] curve, double[] state) {
        segment.enter(watched);
        for (int p = 0; p < count; p++) {
            double[] at = {0, 1};
            double[] slope = {before[p][lane], after[p][lane]};
            if (!(slope[0] > 0 && slope[1] <= 0)) {
                continue;
            }
            double s = Double.NaN;
            double moved = 1;
            for (int round = 0, kept = -1; round < MOST_ROUNDS && !(moved < SETTLED); round++) {
                double guess = at[0] + (at[1] - at[0]) * slope[0] / (slope[0] - slope[1]);
                moved = Math.abs(guess - s);
                s = guess;
                DormandPrince.interpolate(curve, s, state);
                watched.run(segment.inside(from + s * length), state);
                int side = watched.output(2 * p + 1) > 0 ? 0 : 1;
                slope[1 - side] *= side == kept ? 0.5 : 1;
                at[side] = s;
                slope[side] = watched.output(2 * p + 1);
                kept = side;
            }
            maxima[p][lane].see(watched.output(2 * p), from + s * length);
            maxima[p][lane].fall();
            DormandPrince.interpolate(curve, 1, state);
            watched.run(segment.inside(from + length), state);
            maxima[p][lane].see(watched.output(2 * p), from + length);
        }
    }

    void report(int lane, int run, Probe.Sink sink) {
        for (int p = 0; p < count; p++) {
            sink.peak(
                    run,
                    p,
                    maxima[p][lane].peak().value(),
                    maxima[p][lane].peak().time());
        }
    }
}
