package org.sirworkbench.compile;

import java.util.List;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.StateLayout;

/** The working memory of a {@link Routine}, for one thread. */
public final class Frame {
    private final Routine routine;
    private final Kernel prepare;
    private final Kernel body;
    private final StateLayout layout;
    private final double[] cells;

    private final List<Expr> checked;

    Frame(Routine routine, List<Expr> checked) {
        this.routine = routine;
        this.checked = checked;
        this.prepare = routine.prepare.get();
        this.body = routine.body.get();
        this.layout = routine.flat.layout();
        this.cells = new double[routine.size];
    }

    /** Takes the parameters from {@code given}, and works out what the routine holds still from time {@code t}. */
    public void enter(double[] given, double t) {
        System.arraycopy(given, 0, cells, 0, routine.firstOutput);
        cells[0] = t;
        prepare.run(cells);
    }

    /** Computes the outputs for a time and a state, whose first entries are the compartments. */
    public void run(double t, double[] state) {
        cells[0] = t;
        layout.load(state, cells);
        run();
    }

    /** Computes the outputs from the {@link #cells} as they stand. */
    public void run() {
        body.run(cells);
        for (int i = 0; i < checked.size(); i++) {
            if (Double.isNaN(output(i))) {
                routine.flat.value(checked.get(i), cells);
            }
        }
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
