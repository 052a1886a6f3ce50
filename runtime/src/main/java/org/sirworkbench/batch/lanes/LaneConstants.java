package org.sirworkbench.batch.lanes;

import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.LaneRoutine;
import org.sirworkbench.run.Segment;

/** Works out what one of a step's routines holds still between stops, for one lane at a time. */
final class LaneConstants {
    final Frame frame;
    private final LaneArrays stages;
    private final int[] cells;
    private final int firstArray;

    LaneConstants(LaneRoutine routine, LaneArrays stages, int firstArray) {
        frame = routine.scalar().frame();
        cells = routine.constants();
        this.stages = stages;
        this.firstArray = firstArray;
    }

    void enter(int lane, Segment segment) {
        segment.enter(frame);
        for (int cell : cells) {
            stages.constant(firstArray + cell)[lane] = frame.cells()[cell];
        }
    }
}
