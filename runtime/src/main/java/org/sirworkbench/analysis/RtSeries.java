package org.sirworkbench.analysis;

import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.ode.Peak;
import org.sirworkbench.reproduction.Reproduction;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.observe.CurveTracer;
import org.sirworkbench.time.TimeSpan;

/** The effective reproduction number of a run, as a series that goes by the name Rt. Internal. */
public final class RtSeries {
    public static final String NAME = "Rt";

    /** How many even samples, besides the solver's steps, a search starts from. */
    private static final int SEARCHED = 1000;

    /** The most steps whose ends are sampled, for each even sample. */
    private static final int STEPS_PER_SAMPLE = 10;

    private static final double JUST_BEFORE = 1e-9;

    private static final int NARROWINGS = 50;

    private final Simulation run;
    private final Reproduction reproduction;
    private final TimeSpan time;

    public RtSeries(Simulation run) {
        this.run = run;
        time = run.inputs().time();
        run.rt(time.from()); // throws, with the reason, if the model has none
        reproduction = run.inputs().reading().reproduction();
    }

    /** Whether a name stands for this series. The model's own Rt wins. */
    public static boolean isMeant(FlatModel flat, String name) {
        return name.equals(NAME) && flat.find(name).isEmpty();
    }

    /** Whether a name is one of the model's, or Rt. */
    public static boolean isKnown(FlatModel flat, String name) {
        return name.equals(NAME) || flat.find(name).isPresent();
    }

    /** Throws, with a suggestion, unless it is known. */
    public static void requireKnown(FlatModel flat, String name) {
        if (!isKnown(flat, name) && name.replace("_", "").equalsIgnoreCase(NAME)) {
            throw new SirException(
                    Code.UNKNOWN_NAME, "nothing in this model is called '" + name + "'", "did you mean 'Rt'?");
        } else if (!name.equals(NAME)) {
            flat.column(name);
        }
    }

    /** At the scenario's rows. */
    public double[] rows() {
        double[] times = time.rows();
        double[] values = new double[times.length];
        int[] row = {0};
        run.trajectory().replay(step -> {
            for (; row[0] < times.length && step.covers(times[row[0]]); row[0]++) {
                values[row[0]] = at(step, times[row[0]]);
            }
        });
        return values;
    }

    /** At even times, at the solver's steps, and on both sides of each jump. */
    public CurveTracer.Points curve(double from, double to, int samples) {
        DoubleStream.Builder times = DoubleStream.builder();
        DoubleStream.Builder values = DoubleStream.builder();
        ObjDoubleConsumer<Step> keep = (step, t) -> {
            if (t >= from && t <= to) {
                times.add(t);
                values.add(at(step, t));
            }
        };
        IntToDoubleFunction even = i -> i == samples ? to : from + (to - from) * i / samples;
        int stride = run.trajectory().stepCount() / (STEPS_PER_SAMPLE * samples) + 1;
        Step[] before = {null};
        int[] seen = {0};
        int[] next = {0};
        run.trajectory().replay(step -> {
            boolean jump = before[0] != null
                    && (step.from() == step.segment().from() || (stride == 1 && step.shape() == Step.Shape.FLAT));
            if (jump) {
                // A condition on the time already has its new value at the jump itself.
                keep.accept(before[0], Math.max(before[0].from(), step.from() - JUST_BEFORE * (to - from)));
            }
            if (seen[0]++ % stride == 0 || jump) {
                keep.accept(step, step.from());
            }
            for (; next[0] <= samples && step.covers(even.applyAsDouble(next[0])); next[0]++) {
                keep.accept(step, even.applyAsDouble(next[0]));
            }
            before[0] = step;
        });
        return new CurveTracer.Points(times.build().toArray(), values.build().toArray());
    }

    /** The highest point of the curve, refined between its neighbours. */
    public Peak peak() {
        CurveTracer.Points curve = curve(time.from(), time.to(), SEARCHED);
        double[] times = curve.times();
        int best = 0;
        for (int i = 1; i < times.length; i++) {
            best = curve.values()[i] > curve.values()[best] ? i : best;
        }
        double gap = (time.to() - time.from()) / SEARCHED;
        double low = Math.max(time.from(), times[best] - gap);
        double high = Math.min(time.to(), times[best] + gap);
        for (int i = 0; i < NARROWINGS; i++) {
            double third = (high - low) / 3;
            if (at(low + third) < at(high - third)) {
                low += third;
            } else {
                high -= third;
            }
        }
        return at(low) > curve.values()[best] ? new Peak(at(low), low) : new Peak(curve.values()[best], times[best]);
    }

    /** The first and the last time at or above a level; empty if it is never reached. */
    double[] above(double level) {
        CurveTracer.Points curve = curve(time.from(), time.to(), SEARCHED);
        double[] times = curve.times();
        int[] high = IntStream.range(0, times.length)
                .filter(i -> curve.values()[i] >= level)
                .toArray();
        if (high.length == 0) {
            return new double[0];
        }
        int first = high[0];
        int last = high[high.length - 1];
        return new double[] {
            crossing(times[first], times[Math.max(0, first - 1)], level),
            crossing(times[last], times[Math.min(times.length - 1, last + 1)], level)
        };
    }

    private double crossing(double above, double below, double level) {
        double in = above;
        double out = below;
        for (int i = 0; i < NARROWINGS; i++) {
            double middle = (in + out) / 2;
            if (at(middle) >= level) {
                in = middle;
            } else {
                out = middle;
            }
        }
        return in;
    }

    private double at(double t) {
        return at(run.trajectory().stepAt(t), t);
    }

    private double at(Step step, double t) {
        return reproduction.rt(step.cells(t, run.inputs().flat().layout()));
    }
}
