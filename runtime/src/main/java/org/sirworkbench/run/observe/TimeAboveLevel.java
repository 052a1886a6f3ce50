package org.sirworkbench.run.observe;

import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Enclosure;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.StepSplitter;

/** Finds the first and last times at which an expression is at or above a level. */
public final class TimeAboveLevel implements Consumer<Step> {
    /** A value that starts exactly on the level and falls takes this long to be seen below it. */
    private static final double INSTANT = 1e-12;

    private final Expr above;
    private final Readout readout;
    private final StepSplitter splitter;
    private final Enclosure enclosure;
    private double first = Double.NaN;
    private double last = Double.NaN;

    public TimeAboveLevel(CompiledModel compiled, Expr expression, double level) {
        FlatModel flat = compiled.flat();
        above = Op.GE.of(expression, Expr.number(level));
        readout = new Readout(compiled, List.of(above));
        splitter = StepSplitter.of(compiled, List.of(above));
        enclosure = new Enclosure(flat, List.of(above));
    }

    @Override
    public void accept(Step step) {
        double latest = find(step, true);
        if (!Double.isNaN(latest)) {
            first = Double.isNaN(first) ? Math.min(latest, find(step, false)) : first;
            last = latest;
        }
    }

    /** From the first time to the last; 0 if the level is never reached. */
    public double duration() {
        return last - first > INSTANT ? last - first : 0;
    }

    /** The last time at or above the level, or NaN. */
    public double last() {
        return last;
    }

    /** The first or the last such time in a step, or NaN. */
    private double find(Step step, boolean backward) {
        double[] found = {Double.NaN};
        StepSplitter.Visitor search = new StepSplitter.Visitor() {
            @Override
            public boolean piece(double from, double to) {
                for (double t : backward ? new double[] {to, from} : new double[] {from, to}) {
                    found[0] = Double.isNaN(found[0]) && readout.at(step, t).get(0) == 1 ? t : found[0];
                }
                return Double.isNaN(found[0]);
            }

            @Override
            public boolean isOfInterest(double from, double to) {
                return !enclosure.over(step, from, to).of(above).isPoint();
            }

            @Override
            public boolean prefersLater(double from, StepSplitter.Cut cut, double to) {
                return backward;
            }
        };
        double end = backward ? step.to() : step.from();
        if (search.piece(end, end)) {
            splitter.visit(step, step.from(), step.to(), search);
        }
        return found[0];
    }
}
