package org.sirworkbench.run.observe;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.run.Enclosure;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.StepSplitter;
import org.sirworkbench.run.TurningPoints;

/**
 * Finds the true maximum of an expression, between rows too. Where the expression is faster than the state, a step is
 * searched by branch and bound, so that a million waves cost little more than one.
 */
public final class PeakFinder implements Consumer<Step> {

    /** After this many, steps are short enough for three points to rule one out. */
    private static final int STEPS_SCANNED_WHOLE = 100;

    private final Expr expression;
    private final Readout readout;
    private final StepSplitter splitter;
    private final Enclosure enclosure;
    private final boolean timed;
    private final RunningMaximum maximum;
    private final DoubleConsumer searched;
    private double length;
    private int steps;
    private Step previous;

    public PeakFinder(CompiledModel compiled, Expr expression) {
        this(compiled, expression, length -> {});
    }

    /** @param searched hears how much of the run's time has been searched so far */
    public PeakFinder(CompiledModel compiled, Expr expression, DoubleConsumer searched) {
        FlatModel flat = compiled.flat();
        this.expression = expression;
        this.searched = searched;
        readout = new Readout(compiled, List.of(expression));
        splitter = StepSplitter.of(compiled, List.of(expression));
        enclosure = new Enclosure(flat, List.of(expression));
        timed = flat.flowsWithTime(List.of(expression));
        maximum = new RunningMaximum(flat.setup().solver().rtol());
    }

    @Override
    public void accept(Step step) {
        steps++;
        if (splitter.isIdle(step)) {
            scan(step);
        } else {
            BranchAndBound search = new BranchAndBound(step);
            splitter.visit(step, step.from(), step.to(), search);
            search.report();
        }
        previous = step;
    }

    public Peak peak() {
        return maximum.peak();
    }

    private void scan(Step step) {
        // Within one stretch a step begins as the one before it ended, which saves reading its curve there.
        Step start = previous != null && previous.segment() == step.segment() ? previous : step;
        if (steps > STEPS_SCANNED_WHOLE && step.shape() != Step.Shape.FLAT && isFarBelow(step, start)) {
            maximum.see(value(step, step.to()), step.to());
        } else {
            for (double t : turns(step, step.from(), step.to())) {
                maximum.see(value(step, t), t);
            }
        }
        searched.accept(length += step.to() - step.from());
    }

    private double[] turns(Step step, double from, double to) {
        return from == to || (step.shape() == Step.Shape.FLAT && !timed)
                ? new double[] {from, to}
                : TurningPoints.turns(from, to, t -> value(step, t));
    }

    private boolean isFarBelow(Step step, Step start) {
        double first = value(start, step.from());
        double middle = value(step, (step.from() + step.to()) / 2);
        double last = value(step, step.to());
        double high = Math.max(middle, Math.max(first, last));
        return maximum.isClearlyAbove(high + 2 * (high - Math.min(middle, Math.min(first, last))));
    }

    private double value(Step step, double t) {
        return readout.at(step, t).get(0);
    }

    /**
     * Finds the highest point of one step and a low one on each side of it, taking the more promising side of each cut
     * first.
     */
    private final class BranchAndBound implements StepSplitter.Visitor {
        private final Step step;
        private final List<Peak> seen = new ArrayList<>();
        private Peak top;
        private boolean dismissed;

        BranchAndBound(Step step) {
            this.step = step;
            top = new Peak(value(step, step.from()), step.from());
        }

        @Override
        public boolean isOfInterest(double from, double to) {
            double bound = bound(from, to);
            double tie = RunningMaximum.TIE * Math.abs(bound);
            dismissed = maximum.isClearlyAbove(bound) || bound < top.value() + (from >= top.time() ? tie : -tie);
            return !dismissed;
        }

        @Override
        public boolean prefersLater(double from, StepSplitter.Cut cut, double to) {
            double earlier = bound(from, cut.before());
            return bound(cut.after(), to) > earlier + RunningMaximum.TIE * Math.abs(earlier);
        }

        @Override
        public boolean piece(double from, double to) {
            for (double t : dismissed ? new double[] {from, to} : turns(step, from, to)) {
                Peak point = new Peak(value(step, t), t);
                boolean tied = !dismissed && t != from && t != to;
                double tie = tied ? RunningMaximum.TIE * Math.abs(top.value()) : 0;
                if (Double.isNaN(top.value())
                        || (t < top.time() ? point.value() >= top.value() - tie : point.value() > top.value() + tie)) {
                    top = point;
                }
                seen.add(point);
            }
            dismissed = false;
            searched.accept(length += to - from);
            return true;
        }

        private double bound(double from, double to) {
            return enclosure.over(step, from, to).of(expression).high();
        }

        void report() {
            DoubleStream.of(
                            step.from(),
                            lowest(step.from(), top.time()),
                            top.time(),
                            lowest(top.time(), step.to()),
                            step.to())
                    .forEach(t -> maximum.see(value(step, t), t));
        }

        private double lowest(double from, double to) {
            return seen.stream()
                    .filter(point -> point.time() >= from && point.time() <= to)
                    .min(Comparator.comparingDouble(Peak::value))
                    .map(Peak::time)
                    .orElse(from);
        }
    }
}
