package org.sirworkbench.incremental;

import org.sirworkbench.expr.Expr;

/** One formula, worked out for some rows of a table. */
public interface RangeKernel {
    /** The name of a slot that stands for a number, and not for a cell. */
    String NUMBER = "number";

    void run(double[] cells, double[] numbers, int from, int to);

    /** Compiles such formulas. */
    interface Compiler {
        /**
         * @param shape a formula whose slots are columns of the table, numbered from 1
         * @param table rows of this width, each with the cell to set and then the place of each slot's cell or number
         */
        RangeKernel compile(Expr shape, int width, int[] table);
    }
}
