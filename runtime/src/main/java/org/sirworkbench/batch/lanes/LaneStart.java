package org.sirworkbench.batch.lanes;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.event.Timeline;
import org.sirworkbench.time.TimeSpan;

/**
 * Starts a lane's run and takes it through its stops. Anything amiss is left to the ordinary driver, which explains it.
 */
final class LaneStart {
    private final LaneModel model;
    private final TimeSpan time;
    private final double atol;
    private final double[] defaults;
    private final int[][] varied;
    private final Frame start;
    /** The cells that the ordinary driver would refuse unless they are finite. */
    private final int[] checked;

    private final int[] counted;

    LaneStart(LaneModel model, TimeSpan time, double[] defaults, int[][] varied) {
        this.model = model;
        this.time = time;
        this.defaults = defaults;
        this.varied = varied;
        FlatModel flat = model.events.compiled().flat();
        atol = flat.setup().solver().atol();
        start = model.events.compiled().start().frame();
        checked = flat.variables().stream()
                .filter(variable ->
                        variable.kind() == Variable.Kind.START || variable.kind() == Variable.Kind.PARAMETER)
                .mapToInt(variable -> variable.slot().index())
                .toArray();
        counted = IntStream.range(0, flat.compartments().size())
                .filter(flat::hasFlows)
                .toArray();
    }

    /** Fills {@code state} with the starting values. */
    boolean begin(Lanes.Lane lane, double[][] values, double[] state) {
        double[] cells = start.cells();
        System.arraycopy(defaults, 0, cells, 0, defaults.length);
        for (int i = 0; i < varied.length; i++) {
            for (int cell : varied[i]) {
                cells[cell] = values[i][lane.run];
            }
        }
        try {
            start.run();
            lane.cells = Arrays.copyOf(cells, defaults.length);
            lane.timeline = model.plain
                    ? null
                    : new Timeline(model.events, time, lane.cells, DoubleUnaryOperator.identity(), true);
        } catch (SirException fault) {
            return false;
        }
        Arrays.fill(state, 0);
        model.layout.store(cells, state);
        double sum = 0;
        for (int cell : model.plain ? checked : new int[0]) {
            sum += cells[cell];
        }
        return Double.isFinite(sum);
    }

    /** Fires what is due, changing {@code state}, and gives the lane its next stretch. */
    boolean arrive(Lanes.Lane lane, double t, double[] state) {
        for (int i : counted) {
            if (state[i] < 0 && (t == time.from() || !(state[i] > -10 * atol))) {
                return false;
            }
        }
        lane.segment = model.plain ? new Segment(lane.cells, t, time.to()) : lane.timeline.arrive(t, state);
        return true;
    }
}
