package org.sirworkbench.run.observe;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.StepSplitter;

/**
 * Follows expressions closely enough to draw them, whatever the spacing of the rows. Of each of a fixed number of
 * strips of time it keeps the lowest and the highest point, so that a long run stays small and loses no peak.
 */
public final class CurveTracer implements Consumer<Step> {
    /** Finer pieces than this could not be seen. */
    private static final int PIECES_PER_STRIP = 8;

    private final Readout readout;
    private final StepSplitter splitter;
    private final boolean timed;
    private final double from;
    private final double to;
    private final int strips;
    private final Strip[] open;
    private final DoubleStream.Builder[] times;
    private final DoubleStream.Builder[] values;
    private int strip;
    private int nextSample;

    /** A curve as its points. */
    public record Points(double[] times, double[] values) {}

    private static final class Strip {
        final double[] times = new double[4];
        final double[] values = new double[4];
        boolean used;

        /** Keeps the first, lowest, highest and last point. */
        void add(double t, double value) {
            for (int i = 0; i < times.length; i++) {
                if (!used || i == 3 || (i == 1 && value < values[1]) || (i == 2 && value > values[2])) {
                    times[i] = t;
                    values[i] = value;
                }
            }
            used = true;
        }
    }

    public CurveTracer(CompiledModel compiled, List<? extends Expr> expressions, double from, double to, int strips) {
        FlatModel flat = compiled.flat();
        this.readout = new Readout(compiled, expressions);
        splitter = StepSplitter.of(compiled, expressions);
        timed = flat.flowsWithTime(expressions);
        this.from = from;
        this.to = to;
        this.strips = strips;
        open = Stream.generate(Strip::new).limit(expressions.size()).toArray(Strip[]::new);
        times = Stream.generate(DoubleStream::builder).limit(open.length).toArray(DoubleStream.Builder[]::new);
        values = Stream.generate(DoubleStream::builder).limit(open.length).toArray(DoubleStream.Builder[]::new);
    }

    @Override
    public void accept(Step step) {
        if (step.to() < from || step.from() > to) {
            return;
        }
        if (step.from() >= from && (step.from() == step.segment().from() || step.shape() == Step.Shape.FLAT)) {
            add(step, step.from());
        }
        splitter.visit(step, step.from(), step.to(), new StepSplitter.Visitor() {
            @Override
            public boolean piece(double start, double end) {
                follow(step, start, end);
                return true;
            }

            @Override
            public boolean isOfInterest(double start, double end) {
                return end >= from && start <= to && end - start > (to - from) / strips / PIECES_PER_STRIP;
            }
        });
    }

    private void follow(Step step, double start, double end) {
        if (start > step.from() && start >= from && start <= to) {
            add(step, start);
        }
        boolean curved = (timed || step.shape() != Step.Shape.FLAT) && end - start > (to - from) / strips / 2;
        for (; nextSample <= strips && edge(nextSample) < end; nextSample++) {
            if ((curved || nextSample == 0 || nextSample == strips) && edge(nextSample) >= start) {
                add(step, edge(nextSample));
            }
        }
        if (end >= from && end <= to) {
            add(step, end);
        }
    }

    /** One curve for each expression. Ask once. */
    public List<Points> curves() {
        flush();
        return IntStream.range(0, open.length)
                .mapToObj(i ->
                        new Points(times[i].build().toArray(), values[i].build().toArray()))
                .toList();
    }

    private double edge(int index) {
        return index == strips ? to : from + (to - from) * index / strips;
    }

    private void add(Step step, double t) {
        int now = (int) ((t - from) / (to - from) * strips);
        if (now != strip) {
            flush();
            strip = now;
        }
        readout.at(step, t);
        for (int i = 0; i < open.length; i++) {
            open[i].add(t, readout.get(i));
        }
    }

    private void flush() {
        for (int i = 0; i < open.length; i++) {
            Strip kept = open[i];
            boolean lowFirst = kept.times[1] < kept.times[2]
                    || (kept.times[1] == kept.times[2] && kept.values[0] <= kept.values[3]);
            int last = -1;
            for (int point : kept.used ? new int[] {0, lowFirst ? 1 : 2, lowFirst ? 2 : 1, 3} : new int[0]) {
                if (last < 0 || kept.times[point] != kept.times[last] || kept.values[point] != kept.values[last]) {
                    times[i].add(kept.times[point]);
                    values[i].add(kept.values[point]);
                    last = point;
                }
            }
            kept.used = false;
        }
    }
}
