package org.sirworkbench.batch;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;

/** Finds when, in a stochastic run, something first comes down to zero. */
final class ExtinctionWatch implements Consumer<Step> {
    private final Readout count;
    private boolean present;
    private double time = Double.NaN;

    /** @param name empty for all the infected */
    ExtinctionWatch(Inputs inputs, String name) {
        FlatModel flat = inputs.flat();
        count = new Readout(
                inputs.compiled(),
                List.of(
                        name.isEmpty()
                                ? Algebra.sum(Arrays.stream(
                                                inputs.reading().infection().infected())
                                        .<Expr>mapToObj(flat.compartments()::get)
                                        .toList())
                                : flat.column(name)));
    }

    @Override
    public void accept(Step step) {
        if (present && Double.isFinite(time)) {
            return;
        }
        if (count.at(step, step.from()).get(0) > 0) {
            present = true;
            time = Double.POSITIVE_INFINITY;
        } else if (!Double.isFinite(time)) {
            time = step.from();
        }
    }

    /** The start if it was never there, and infinite if it is there still. */
    double time() {
        return time;
    }
}
