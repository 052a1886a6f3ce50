package org.sirworkbench.flat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.expr.Expr.Slot;

/**
 * Where things are in the two arrays of a run. The <i>cells</i> are what formulas read: time, the compartments, and
 * then all other values. The <i>state</i> is what a solver moves: the compartments, then the counts of the named flows.
 * A model with {@linkplain Dynamics#hasMemory memory} goes on with the recalled values, and then the integral of each
 * fixed stay's hazard.
 */
public final class StateLayout {
    /** The cell of time. */
    public static final int TIME = 0;

    private static final int FIRST = TIME + 1;

    private final int compartments;
    private final Map<Slot, Integer> counts = new HashMap<>();

    private final int[] recalled;
    private final int hazards;
    /** The cell of each named move's total so far, and its place in the state. */
    private final List<int[]> moves = new ArrayList<>();

    StateLayout(int compartments, List<Slot> counted, Map<String, Slot> columns, Dynamics dynamics) {
        this.compartments = compartments;
        recalled = dynamics.recalled().stream().mapToInt(Slot::index).toArray();
        hazards = dynamics.fixedStays().size();
        for (Slot rate : counted) {
            // The name of a flow is its rate, and that of a move is a register.
            Slot named = columns.get(rate.name());
            if (!named.equals(rate)) {
                moves.add(new int[] {named.index(), compartments + counts.size()});
            }
            counts.put(named, compartments + counts.size());
        }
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
        return firstHazard() + hazards;
    }

    /** Where the state has the first recalled value. */
    public int firstRecalled() {
        return compartments + counts.size();
    }

    public int firstHazard() {
        return firstRecalled() + recalled.length;
    }

    /** Where the state has the value of a cell; -1 if it is neither a compartment nor recalled. */
    public int position(int cell) {
        for (int i = 0; i < recalled.length; i++) {
            if (recalled[i] == cell) {
                return firstRecalled() + i;
            }
        }
        return isCompartment(cell) ? compartment(cell) : -1;
    }

    public boolean isCompartment(int cell) {
        return cell >= FIRST && cell < cell(compartments);
    }

    /** Where the state holds the count of a named flow's or move's cell; -1 for any other cell. */
    public int countPosition(Slot slot) {
        return counts.getOrDefault(slot, -1);
    }

    /** Copies the compartments of a state into the cells, and its recalled values if it goes on so far. */
    public void load(double[] state, double[] cells) {
        System.arraycopy(state, 0, cells, FIRST, compartments);
        for (int i = 0; i < recalled.length && firstRecalled() < state.length; i++) {
            cells[recalled[i]] = state[firstRecalled() + i];
        }
    }

    /** The same for many runs side by side, whose arrays are then shared. */
    public void load(double[][] state, double[][] cells) {
        System.arraycopy(state, 0, cells, FIRST, compartments);
    }

    /**
     * Copies the compartments of the cells into a state, and the counts of moves if it goes on so far. Returns the
     * state.
     */
    public double[] store(double[] cells, double[] state) {
        System.arraycopy(cells, FIRST, state, 0, compartments);
        for (int i = 0; i < moves.size() && state.length > compartments; i++) {
            state[moves.get(i)[1]] = cells[moves.get(i)[0]];
        }
        return state;
    }

    public double[] compartmentsOf(double[] cells) {
        return store(cells, new double[compartments]);
    }
}
