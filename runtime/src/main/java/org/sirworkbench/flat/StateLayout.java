package org.sirworkbench.flat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.expr.Expr.Slot;

/**
 * Where things are in the two arrays of a run. The <i>cells</i> are what formulas read: time, the compartments, and
 * then all other values. The <i>state</i> is what a solver moves: the compartments, then the counts of the named flows.
 */
public final class StateLayout {
    /** The cell of time. */
    public static final int TIME = 0;

    private static final int FIRST = TIME + 1;

    private final int compartments;
    private final Map<Slot, Integer> counts = new HashMap<>();

    StateLayout(int compartments, List<Slot> counted) {
        this.compartments = compartments;
        counted.forEach(slot -> counts.put(slot, compartments + counts.size()));
    }

    /** The cell of a compartment. Compartments are numbered from 0, by their place in the state. */
    public static int cell(int compartment) {
        return FIRST + compartment;
    }

    public static int compartment(int cell) {
        return cell - FIRST;
    }

    public static int compartment(Slot slot) {
        return compartment(slot.index());
    }

    public int compartments() {
        return compartments;
    }

    /** The length of the state. */
    public int size() {
        return compartments + counts.size();
    }

    public boolean isCompartment(int cell) {
        return cell >= FIRST && cell < cell(compartments);
    }

    /** Where the state holds the count of a named flow's cell; -1 for any other cell. */
    public int countPosition(Slot slot) {
        return counts.getOrDefault(slot, -1);
    }

    /** Copies the compartments of a state into the cells. */
    public void load(double[] state, double[] cells) {
        System.arraycopy(state, 0, cells, FIRST, compartments);
    }

    /** The same for many runs side by side, whose arrays are then shared. */
    public void load(double[][] state, double[][] cells) {
        System.arraycopy(state, 0, cells, FIRST, compartments);
    }

    /** Copies the compartments of the cells into a state, and returns the state. */
    public double[] store(double[] cells, double[] state) {
        System.arraycopy(cells, FIRST, state, 0, compartments);
        return state;
    }

    public double[] compartmentsOf(double[] cells) {
        return store(cells, new double[compartments]);
    }
}
