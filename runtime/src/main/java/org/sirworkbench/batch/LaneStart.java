package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.TimeSpan;
import org.sirworkbench.model.Variable;
import org.sirworkbench.ode.Regime;
import org.sirworkbench.ode.Timeline;

/**
 * Starts a lane's run and takes it through its stops. Anything amiss is left to the ordinary driver, which explains it.
 */
final class LaneStart {
    private final LaneModel model;
    private final TimeSpan time;
    private final double atol;
    private final double[] defaults;
    private final int[][] cells;
    private final Frame start;
    /** The cells that the ordinary driver would refuse unless they are finite. */
    private final int[] checked;

    private final int[] counted;

    LaneStart(LaneModel model, TimeSpan time, double[] defaults, int[][] cells) {
        this.model = model;
        this.time = time;
        this.defaults = defaults;
        this.cells = cells;
        Dynamics dynamics = model.events.compiled().dynamics();
        atol = dynamics.setup().solver().atol();
        start = model.events.compiled().start().frame();
        checked = dynamics.variables().stream()
                .filter(variable ->
                        variable.kind() == Variable.Kind.START || variable.kind() == Variable.Kind.PARAMETER)
                .mapToInt(variable -> variable.slot().index())
                .toArray();
        counted = IntStream.range(0, dynamics.compartments().size())
                .filter(dynamics::hasFlows)
                .toArray();
    }

    /** Fills {@code state} with the starting values. */
    boolean begin(Lanes.Lane lane, double[][] values, double[] state) {
        double[] memory = start.cells();
        System.arraycopy(defaults, 0, memory, 0, defaults.length);
        for (int i = 0; i < cells.length; i++) {
            for (int cell : cells[i]) {
                memory[cell] = values[i][lane.run];
            }
        }
        try {
            start.run();
            lane.memory = Arrays.copyOf(memory, defaults.length);
            lane.timeline = model.plain
                    ? null
                    : new Timeline(model.events, time, lane.memory, DoubleUnaryOperator.identity(), true);
        } catch (SirException fault) {
            return false;
        }
        Arrays.fill(state, 0);
        model.layout.store(memory, state);
        double sum = 0;
        for (int cell : model.plain ? checked : new int[0]) {
            sum += memory[cell];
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
        lane.regime = model.plain ? new Regime(lane.memory, t, time.to()) : lane.timeline.arrive(t, state);
        return true;
    }
}
