package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.compile.Linearisation;
import org.sirworkbench.delay.History;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.run.RunFaults;
import org.sirworkbench.run.Segment;

/** The rates of change of a run's state: the compartments, then the counts of the named flows. */
final class RightHandSide {

    /** A NaN met within this share of t is what stopped the run. */
    private static final double NEAR = 1e-9;

    final OdeSystem system;
    final FlatModel flat;
    final List<Slot> rates;

    final Optional<History> history;
    private final Frame frame;
    private Linearisation.Jacobian slopes;
    private Segment segment;
    private double faultTime = Double.NaN;
    private double[] faultState;

    RightHandSide(OdeSystem system, Optional<History> history) {
        this.history = history;
        this.system = system;
        flat = system.compiled.flat();
        rates = system.rates;
        frame = system.routine.get().frame();
    }

    int size() {
        return rates.size();
    }

    Segment segment() {
        return segment;
    }

    void enter(Segment next) {
        segment = next;
        next.enter(frame);
        if (slopes != null) {
            next.enter(slopes.frame());
        }
    }

    double[] rates(double t, double[] state) {
        double[] result = new double[state.length];
        rates(t, state, result);
        return result;
    }

    void rates(double t, double[] state, double[] into) {
        double[] whole = recalled(t, state);
        frame.run(segment.inside(t), whole);
        frame.outputs(into);
        if (!isFinite(into) && isFinite(state)) {
            faultTime = t;
            faultState = whole.clone();
        }
    }

    /** The symbolic Jacobian: row 0 of {@code columns} is by time, and row i by compartment i - 1. */
    void jacobian(double t, double[] state, double[][] columns) {
        double[] whole = linearise(t, state);
        for (int cell = 0; cell <= flat.compartments().size(); cell++) {
            slopes.column(cell, columns[cell]);
        }
        history.ifPresent(past -> throughPast(past, t, whole, columns));
    }

    /** The entries of the system's sparse Jacobian. It leaves out the past, which Newton's method can do without. */
    double[] sparseJacobian(double t, double[] state) {
        linearise(t, state);
        return system.sparse.get().entries(slopes);
    }

    private double[] linearise(double t, double[] state) {
        if (slopes == null) {
            slopes = system.jacobian.get().point();
            segment.enter(slopes.frame());
        }
        double[] whole = recalled(t, state);
        slopes.frame().run(segment.inside(t), whole);
        return whole;
    }

    /** A recalled value follows time, and that of a stay falls with its hazard. */
    private void throughPast(History past, double t, double[] state, double[][] columns) {
        List<Slot> recalled = flat.dynamics().recalled();
        double[] column = new double[size()];
        for (int k = 0; k < recalled.size(); k++) {
            slopes.column(recalled.get(k).index(), column);
            double inTime = past.slope(k, segment.inside(t), state);
            Arrays.setAll(columns[StateLayout.TIME], i -> columns[StateLayout.TIME][i] + inTime * column[i]);
            int stay = k - flat.dynamics().lags().size();
            double value = state[flat.layout().firstRecalled() + k];
            if (stay >= 0) {
                Arrays.setAll(columns[StateLayout.cell(flat.layout().firstHazard() + stay)], i -> -value * column[i]);
            }
        }
    }

    private double[] recalled(double t, double[] state) {
        return history.isEmpty() ? state : history.get().recall(segment.inside(t), state.clone());
    }

    /** The error for a run that cannot go on from {@code t}: a rate that is no number just ahead, if there was one. */
    SirException failure(double t, double[] state, int worst) {
        boolean near = faultState != null && Math.abs(faultTime - t) <= NEAR * Math.max(Math.abs(t), 1);
        RunFaults faults = new RunFaults(flat, segment, near ? faultTime : t, near ? faultState : state);
        return near ? faults.notANumber(rates) : faults.stalled(rates.get(worst), worst);
    }

    static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
