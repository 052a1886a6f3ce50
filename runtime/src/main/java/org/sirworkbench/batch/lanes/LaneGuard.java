package org.sirworkbench.batch.lanes;

import java.util.List;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.SwitchingFunctions;
import org.sirworkbench.run.SwitchingFunctions.Feature;

/**
 * Rejects a lane's step if a rate may have come and gone inside it, as {@code max(0, I - beds)} does when I just passes
 * the level. It judges by the value and slope of each of the {@link SwitchingFunctions} at the step's two ends.
 */
final class LaneGuard {
    /** A squared error that about halves the step. */
    private static final double REJECTED = 1e3;

    private final List<Feature> features;
    private final LaneRoutine routine;
    private final StateLayout layout;
    private final int[] constants;
    private final double[][] cells;
    private final Frame scalar;

    /** For each feature, its level and then its slope. */
    private double[][] before;

    private double[][] after;

    LaneGuard(LaneModel model, int width) {
        features = model.hidden;
        routine = model.levels;
        layout = model.layout;
        constants = routine.constants();
        cells = routine.cells(width);
        scalar = routine.scalar().lenientFrame();
        before = LaneRoutine.arrays(2 * features.size(), width);
        after = LaneRoutine.arrays(2 * features.size(), width);
    }

    void advance() {
        double[][] swap = before;
        before = after;
        after = swap;
    }

    /** Begins a stretch. */
    void enter(int lane, Segment segment, double t, double[] state) {
        if (!features.isEmpty()) {
            segment.enter(scalar);
            scalar.run(t, state);
            for (int cell : constants) {
                cells[cell][lane] = scalar.cells()[cell];
            }
            for (int i = 0; i < after.length; i++) {
                after[i][lane] = scalar.output(i);
            }
        }
    }

    void undo(int lane) {
        for (int i = 0; i < after.length; i++) {
            after[i][lane] = before[i][lane];
        }
    }

    void judge(LaneArrays stages, int n) {
        if (features.isEmpty()) {
            return;
        }
        cells[0] = stages.end;
        layout.load(stages.after, cells);
        for (int i = 0; i < after.length; i++) {
            cells[routine.output(i)] = after[i];
        }
        routine.run(cells, n);
        for (int f = 0; f < features.size(); f++) {
            for (int l = 0; l < n; l++) {
                if (mayHide(f, l, stages.h[l])) {
                    stages.error[l] = Math.max(stages.error[l], REJECTED * stages.after.length);
                }
            }
        }
    }

    private boolean mayHide(int f, int lane, double step) {
        double from = before[2 * f][lane];
        double to = after[2 * f][lane];
        double slope = before[2 * f + 1][lane];
        double reach = step * Math.max(Math.abs(slope), Math.abs(after[2 * f + 1][lane]));
        boolean turns = slope * after[2 * f + 1][lane] < 0;
        return switch (features.get(f).kind()) {
            case KINK -> turns && from * to > 0 && from * slope < 0 && Math.min(Math.abs(from), Math.abs(to)) < reach;
            case PULSE -> reach > SwitchingFunctions.QUARTER_WAVE && (turns || from * to < 0);
            default -> reach > SwitchingFunctions.QUARTER_WAVE;
        };
    }
}
