package org.sirworkbench.filter;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.sirworkbench.filter.IteratedFilter.Cooling;
import org.sirworkbench.filter.IteratedFilter.Tether;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/**
 * The profile likelihood of one quantity, by iterated filtering with it held at each of many values. It feels outward
 * on each side for where the likelihood has fallen well past the cutoff, and then fills in the stretch between.
 */
@SuppressWarnings("serial")
public final class FilterProfile implements Serializable {
    /** The fall in log-likelihood that is aimed for at each end, and the least and most that will do. */
    private static final double AIM = 4;

    private static final double LEAST = 3;
    private static final double MOST = 6;
    private static final int MOST_TRIES = 10;

    /** A fall from under the least to over the most, within this share of the way there, is a cliff. */
    private static final double SHEER = 0.1;

    private static final int POINTS = 16;
    private static final Cooling REFITTING = new Cooling(15, 0.2, 0.01);

    /** The filters at a point where nothing is left to fit. */
    private static final int FILTERS = 10;

    /** A derived quantity is drawn to a value by a normal whose sd is this share of the way there. */
    private static final double SLACK = 0.1;

    public final double lower;
    public final double upper;

    /** Whether the interval ends where the quantity can go no further. */
    public final boolean bounded;

    /** Whether it ends where the search gave up, with the profile still high. */
    public final boolean open;

    /** The log-likelihood at the top of the smooth profile. */
    public final double top;

    /** The fall in log-likelihood that the interval spans. */
    public final double cutoff;

    /** Each with a value and its drop below the top: the smooth profile, and the points that it was made from. */
    public final Table curve;

    public final Table points;

    private final SearchSpace space;
    private final Profiled quantity;
    private final int particles;
    private final ProfilePoint centre;

    /** What is profiled. */
    public sealed interface Profiled {
        /** One of the unknowns. */
        record Estimated(int unknown) implements Profiled {}

        /** @param values at each of some values of the unknowns */
        record Derived(OfUnknowns values) implements Profiled {}

        /** A function that can go with a job. */
        @FunctionalInterface
        interface OfUnknowns extends Function<double[][], double[]>, Serializable {}
    }

    /** @param x the quantity, or its logarithm for an unknown with a positive range */
    private record ProfilePoint(double x, double height, double[] position) {}

    /**
     * @param limited whether the quantity can go no further than the last of the points
     * @param cliff whether the likelihood falls away at once beyond the reach, as when nobody starts infected
     */
    private record Side(List<ProfilePoint> points, double reach, boolean limited, boolean cliff) {
        boolean isOpen() {
            return !limited && !cliff;
        }
    }

    /** @param optimum the estimates */
    public FilterProfile(
            SearchSpace space,
            String name,
            Profiled quantity,
            IteratedSearch.LocalMaximum optimum,
            int particles,
            Jobs jobs) {
        this.space = space;
        this.quantity = quantity;
        this.particles = particles;
        centre = new ProfilePoint(x(optimum.position()), optimum.height().value(), optimum.position());
        String task = "Profile of " + name;
        double step = firstStep(optimum.scatter());
        List<Side> sides = jobs.saved(task, 0, 2, job -> feel((2 * job.index() - 1) * step, job)).stream()
                .map(this::side)
                .toList();
        List<ProfilePoint> known = Stream.concat(
                        Stream.of(centre), sides.stream().flatMap(side -> side.points.stream()))
                .filter(point ->
                        Double.isFinite(point.height) && point.x >= sides.get(0).reach && point.x <= sides.get(1).reach)
                .toList();
        double[] targets =
                sides.stream().flatMapToDouble(side -> between(side, sides)).toArray();
        double width = SLACK * (sides.get(1).reach - sides.get(0).reach) / 2;
        List<ProfilePoint> all = Stream.concat(
                        known.stream(),
                        (targets.length == 0
                                        ? List.<double[]>of()
                                        : jobs.saved(
                                                task,
                                                1,
                                                targets.length,
                                                job -> refit(
                                                        targets[job.index()],
                                                        width,
                                                        nearest(known, targets[job.index()]),
                                                        job)))
                                .stream().map(this::point))
                .filter(point -> Double.isFinite(point.height + point.x))
                .sorted(Comparator.comparingDouble(ProfilePoint::x))
                .toList();
        double[] x = all.stream().mapToDouble(ProfilePoint::x).toArray();
        if (x.length < POINTS / 2 || x[0] == x[x.length - 1]) {
            // Nothing moves the quantity, or the data are impossible wherever it moves to.
            lower = value(x[0]);
            upper = value(x[x.length - 1]);
            bounded = sides.stream().allMatch(Side::limited);
            open = !bounded;
            top = centre.height;
            cutoff = AdjustedProfile.CHI_SQUARED / 2;
            curve = table(
                    x, all.stream().mapToDouble(point -> top - point.height).toArray());
        } else {
            AdjustedProfile smooth = AdjustedProfile.of(
                    x, all.stream().mapToDouble(ProfilePoint::height).toArray());
            boolean[] atEnd = {smooth.lower == 0, smooth.upper == smooth.grid.length - 1};
            lower = value(Math.min(centre.x, smooth.grid[smooth.lower]));
            upper = value(Math.max(centre.x, smooth.grid[smooth.upper]));
            bounded = IntStream.of(0, 1).anyMatch(k -> atEnd[k] && sides.get(k).limited);
            open = IntStream.of(0, 1).anyMatch(k -> atEnd[k] && sides.get(k).isOpen());
            top = smooth.top;
            cutoff = smooth.cutoff;
            curve = table(smooth.grid, smooth.drops);
        }
        points = table(x, all.stream().mapToDouble(point -> top - point.height).toArray());
    }

    /** Evenly spaced values on one side. The shorter side has fewer, but closer together. */
    private DoubleStream between(Side side, List<Side> both) {
        ToDoubleFunction<Side> claim = one -> Math.sqrt(Math.abs(one.reach - centre.x));
        long count = Math.round(POINTS
                * claim.applyAsDouble(side)
                / both.stream().mapToDouble(claim).sum());
        return LongStream.range(0, count).mapToDouble(k -> centre.x + (side.reach - centre.x) * (k + 0.5) / count);
    }

    /** Returns how far the side reaches, whether it is limited there or ends at a cliff, and its points. */
    private double[] feel(double firstStep, Jobs.JobContext job) {
        DoubleStream.Builder found = DoubleStream.builder();
        List<ProfilePoint> known = new ArrayList<>(List.of(centre));
        double limit = limit(firstStep) - centre.x;
        double step = firstStep;
        double reach = centre.x;
        double tooFar = Math.copySign(Double.POSITIVE_INFINITY, step);
        double near = 0;
        boolean limited = Math.abs(limit) < Math.abs(firstStep) * 1e-6;
        for (int k = 0; k < MOST_TRIES && !limited; k++) {
            step = Math.abs(step) < Math.abs(limit) ? step : limit;
            double[] saved = refit(
                    centre.x + step,
                    SLACK * Math.abs(step),
                    nearest(known, centre.x + step),
                    job.part(k, 1.0 / MOST_TRIES));
            Arrays.stream(saved).forEach(found);
            ProfilePoint point = point(saved);
            double drop = centre.height - point.height;
            if (!(drop <= MOST)) {
                tooFar = step;
                reach = Double.isFinite(drop) ? point.x : reach;
            } else {
                known.add(point);
                near = step;
                reach = point.x;
                limited = step == limit || (drop < LEAST && !(Math.abs(point.x - centre.x) > Math.abs(step) / 2));
                if (drop >= LEAST) {
                    break;
                }
            }
            // As if the profile were a parabola, but between the steps that are known to be too short and too long.
            step *= Math.max(0.25, Math.min(4, Math.sqrt(AIM / Math.max(drop, 0.01))));
            step = Math.abs(step) > Math.abs(near) && Math.abs(step) < Math.abs(tooFar) ? step : (near + tooFar) / 2;
        }
        // No smooth curve follows a cliff, so the points end at its top.
        ProfilePoint last = known.get(known.size() - 1);
        boolean cliff = centre.height - last.height < LEAST && Math.abs(tooFar - near) < SHEER * Math.abs(near);
        return DoubleStream.concat(
                        DoubleStream.of(cliff ? last.x : reach, limited ? 1 : 0, cliff ? 1 : 0), found.build())
                .toArray();
    }

    /** Returns the quantity, the log-likelihood and the position. */
    private double[] refit(double target, double width, double[] from, Jobs.JobContext job) {
        double[] position = from.clone();
        Tether tether;
        if (quantity instanceof Profiled.Estimated own) {
            position[own.unknown] = space.position(own.unknown, value(target));
            tether = new Tether(own.unknown, Optional.empty());
        } else {
            tether = new Tether(
                    -1,
                    Optional.of(((Profiled.Derived) quantity)
                            .values.andThen(values -> Arrays.stream(values)
                                    .map(value -> Double.isFinite(value)
                                            ? -Math.pow((value - target) / width, 2) / 2
                                            : Double.NEGATIVE_INFINITY)
                                    .toArray())));
        }
        double height;
        if (tether.held() >= 0 && position.length == 1) {
            height = FilterLikelihood.repeated(space.model(), space.values(position), particles, FILTERS, job)
                    .value();
        } else {
            IteratedSearch.LocalMaximum end = IteratedSearch.climb(space, tether, position, particles, REFITTING, job);
            position = end.position();
            height = end.height().value();
        }
        return DoubleStream.concat(DoubleStream.of(x(position), height), Arrays.stream(position))
                .toArray();
    }

    /** About where the log-likelihood should have fallen by {@link #AIM}, given the swarm's scatter. */
    private double firstStep(double[][] scatter) {
        double step = 0;
        for (int k = 0; k < scatter.length; k++) {
            // The move that goes with one of this unknown's, on average.
            double sd = Math.sqrt(scatter[k][k]);
            double[] row = scatter[k];
            for (int sign = -1; sign <= 1; sign += 2) {
                double length = sign * Math.min(2 * Math.sqrt(AIM), 2 / sd) / sd;
                double moved = Math.abs(x(IntStream.range(0, row.length)
                                .mapToDouble(j -> centre.position[j] + length * row[j])
                                .toArray())
                        - centre.x);
                step = moved > step && Double.isFinite(moved) ? moved : step;
            }
        }
        // On a bound, no move on the scale of positions changes the value.
        double range = limit(1) - limit(-1);
        return Double.isFinite(range) ? Math.max(step, range / 1000) : step > 0 ? step : 1;
    }

    private double limit(double direction) {
        if (quantity instanceof Profiled.Estimated own) {
            Distribution range = space.ranges().get(own.unknown);
            return axis(direction < 0 ? range.min() : range.max());
        }
        return Math.copySign(Double.POSITIVE_INFINITY, direction);
    }

    private double x(double[] position) {
        double[] values = space.values(position);
        return quantity instanceof Profiled.Estimated own
                ? axis(values[own.unknown])
                : ((Profiled.Derived) quantity).values.apply(new double[][] {values})[0];
    }

    private double axis(double value) {
        return isLogarithmic() ? Math.log(value) : value;
    }

    private double value(double x) {
        double value = isLogarithmic() ? Math.exp(x) : x;
        if (quantity instanceof Profiled.Estimated own) {
            Distribution range = space.ranges().get(own.unknown);
            double rounding = 1e-9 * (range.max() - range.min());
            return value < range.min() + rounding ? range.min() : value > range.max() - rounding ? range.max() : value;
        }
        return value;
    }

    private boolean isLogarithmic() {
        return quantity instanceof Profiled.Estimated own
                && space.ranges().get(own.unknown).min() > 0;
    }

    private Table table(double[] x, double[] drops) {
        return new Table(
                List.of(Column.of("value", Arrays.stream(x).map(this::value).toArray()), Column.of("drop", drops)));
    }

    private ProfilePoint point(double[] saved) {
        return new ProfilePoint(saved[0], saved[1], Arrays.copyOfRange(saved, 2, saved.length));
    }

    private Side side(double[] saved) {
        int length = 2 + space.size();
        return new Side(
                IntStream.iterate(3, at -> at < saved.length, at -> at + length)
                        .mapToObj(at -> point(Arrays.copyOfRange(saved, at, at + length)))
                        .toList(),
                saved[0],
                saved[1] > 0,
                saved[2] > 0);
    }

    private static double[] nearest(List<ProfilePoint> known, double x) {
        return known.stream()
                .min(Comparator.comparingDouble(point -> Math.abs(point.x - x)))
                .orElseThrow()
                .position;
    }
}
