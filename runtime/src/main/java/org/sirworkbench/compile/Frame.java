package org.sirworkbench.compile;

/** The working memory of a {@link Routine}, for one thread. */
public final class Frame {
    private final Routine routine;
    private final Kernel body;
    private final double[] cells;

    Frame(Routine routine) {
        this.routine = routine;
        this.body = routine.body;
        this.cells = new double[routine.size];
    }

    /**
     * Takes the parameters from {@code memory} and works out all that holds still from time {@code t} to the next stop.
     */
    public void enter(double[] memory, double t) {
        System.arraycopy(memory, 0, cells, 0, routine.firstOutput);
        cells[0] = t;
        routine.prepare.run(cells);
    }

    /** Computes the outputs for a time and a state, whose first entries are the compartments. */
    public void run(double t, double[] state) {
        cells[0] = t;
        System.arraycopy(state, 0, cells, 1, routine.compartments);
        body.run(cells);
    }

    /** Computes the outputs from the {@link #cells} as they stand. */
    public void run() {
        body.run(cells);
    }

    public double output(int index) {
        return cells[routine.firstOutput + index];
    }

    /** Fills an array with the first outputs. */
    public void outputs(double[] into) {
        System.arraycopy(cells, routine.firstOutput, into, 0, into.length);
    }

    /** The working memory itself, for loops that cannot afford a copy. */
    public double[] cells() {
        return cells;
    }
}
