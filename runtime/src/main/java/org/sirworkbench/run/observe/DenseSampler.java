package org.sirworkbench.run.observe;

import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;

/** Reads expressions at given times, which must be in order and inside the run. */
public final class DenseSampler implements Consumer<Step> {
    private final Readout readout;
    private final double[] times;
    private final double[][] values;
    private int row;

    public DenseSampler(CompiledModel compiled, List<? extends Expr> expressions, double[] times) {
        this.readout = new Readout(compiled, expressions);
        this.times = times;
        this.values = new double[expressions.size()][times.length];
    }

    @Override
    public void accept(Step step) {
        for (; row < times.length && step.covers(times[row]); row++) {
            readout.at(step, times[row]);
            for (int i = 0; i < values.length; i++) {
                values[i][row] = readout.get(i);
            }
        }
    }

    /** One array for each expression. */
    public double[][] values() {
        return values;
    }
}
