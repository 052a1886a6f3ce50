package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.sirworkbench.linear.Vectors;
import org.sirworkbench.run.Polynomial;
import org.sirworkbench.run.Step;
import org.sirworkbench.run.Unreached;
import org.sirworkbench.settings.SolverSettings;

/**
 * Joins the steps of a large run into fewer and longer ones, so that it can be kept and is quick to go through. Each is
 * a polynomial through Chebyshev points, and is checked against the steps between those points.
 */
final class StepMerger implements Consumer<Step> {
    /** About that of the explicit method's curves, for which observers are made. */
    static final int DEGREE = 8;

    /** Steps wait in memory until they are joined. */
    private static final int MOST_JOINED = 64;

    /** The gap allowed, in tolerances of one step; the steps' own curves are about this rough. */
    private static final double ALLOWANCE = 10;

    /** The spaces between points that are checked. The error swings about equally in all, so half of them will do. */
    private static final List<Integer> CHECKED = List.of(0, 2, 4, 7);

    private final Consumer<Step> observer;
    private final double relative;
    private final double absolute;
    private final double level;
    private final List<Step> waiting = new ArrayList<>();
    private Unreached unreached;
    private double[] allowed;
    private double wanted = 2;

    /** @param level as in {@link Unreached} */
    StepMerger(double relative, SolverSettings settings, double level, Consumer<Step> observer) {
        this.observer = observer;
        this.relative = ALLOWANCE * relative;
        absolute = ALLOWANCE * settings.absolute();
        this.level = level;
    }

    @Override
    public void accept(Step step) {
        if (unreached == null) {
            unreached = new Unreached(level, step.state(step.from()));
            allowed = new double[step.state(step.to()).length];
        }
        boolean plain = step.shape() == Step.Shape.SMOOTH && !step.isByStandIn();
        while (!waiting.isEmpty() && (!plain || waiting.get(0).segment() != step.segment())) {
            handOver();
        }
        if (!plain) {
            observer.accept(step);
            return;
        }
        waiting.add(step);
        if (waiting.size() >= wanted) {
            handOver();
        }
    }

    /** Joins as many of the first steps as will fit one curve. */
    private void handOver() {
        int count = Math.min(waiting.size(), (int) Math.ceil(wanted));
        while (true) {
            List<Step> steps = waiting.subList(0, count);
            double from = steps.get(0).from();
            double to = steps.get(count - 1).to();
            double[] times = new double[DEGREE + 1];
            Arrays.setAll(times, j -> j == DEGREE ? to : point(from, to, j));
            double[][] states = new double[times.length][];
            Arrays.setAll(states, j -> state(steps, times[j]));
            Polynomial curve = new Polynomial(times, states);
            double gap = gap(steps, curve, times, states);
            double growth = Double.isNaN(gap) ? 0 : 0.9 * Math.pow(gap, -1.0 / (DEGREE + 1));
            wanted = Math.min(MOST_JOINED, Math.max(2, count * Math.max(0.5, Math.min(2, growth))));
            if (gap <= 1 || count == 1) {
                Step first = steps.get(0);
                observer.accept(
                        gap <= 1 ? new Step(first.segment(), from, to, states[DEGREE], curve, first.shape()) : first);
                unreached.see(states[DEGREE]);
                steps.clear();
                return;
            }
            count = Math.min(count - 1, (int) wanted);
        }
    }

    /** As a share of what is allowed: midway between points, and in the shortest step, where any kink would be. */
    private double gap(List<Step> steps, Polynomial curve, double[] times, double[][] states) {
        Step shortest = steps.stream()
                .min(Comparator.comparingDouble(step -> step.to() - step.from()))
                .orElseThrow();
        double sharpest = (shortest.from() + shortest.to()) / 2;
        double largest = 0;
        for (int j = 0; j < DEGREE; j++) {
            if (!(times[j] < times[j + 1])) {
                // In a step of a few roundings of t, the points fall together.
                return Double.NaN;
            }
            if (CHECKED.contains(j)) {
                double t = point(times[0], times[DEGREE], j + 0.5);
                largest = Math.max(largest, gap(curve.apply(t), state(steps, t), states[j], states[j + 1]));
            }
            if (times[j] <= sharpest && sharpest < times[j + 1]) {
                largest =
                        Math.max(largest, gap(curve.apply(sharpest), state(steps, sharpest), states[j], states[j + 1]));
            }
        }
        return largest;
    }

    private double gap(double[] ours, double[] theirs, double[] before, double[] after) {
        double half = relative / 2;
        for (int i = 0; i < allowed.length; i++) {
            allowed[i] = absolute + half * (Math.abs(before[i]) + Math.abs(after[i]));
        }
        unreached.allow(relative, allowed);
        return Vectors.largestShare(ours, theirs, allowed);
    }

    private static double point(double from, double to, double number) {
        return from + (to - from) * (1 - Math.cos(Math.PI * number / DEGREE)) / 2;
    }

    private static double[] state(List<Step> steps, double t) {
        int at = 0;
        while (at < steps.size() - 1 && steps.get(at).to() < t) {
            at++;
        }
        return steps.get(at).state(t);
    }
}
