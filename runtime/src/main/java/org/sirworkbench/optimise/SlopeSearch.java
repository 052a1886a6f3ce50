package org.sirworkbench.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Refines the continuous choices by sequential quadratic programming with a trust region and an exact penalty (Nocedal
 * and Wright, Numerical Optimization, 18.5), on a {@link BundleModel}. Slopes are by central differences.
 */
final class SlopeSearch {
    private static final double FIRST_RADIUS = 0.1;

    /** Steps aim this far inside the limits, so that they end on the right side. */
    private static final double INSIDE = 1e-9;

    /** A step is taken if it gains this share of what the model promised. */
    private static final double ENOUGH = 0.1;

    /** A step that ends within this share of the radius from a bound was meant to end on it. */
    private static final double ON_BOUND = 1e-7;

    /** A descent ends if it gains nothing in so many steps, and two more for each choice. */
    private static final int PATIENCE = 10;

    private final Landscape landscape;
    private final Effort effort;
    private final int[] free;
    private Candidate best;

    private SlopeSearch(Landscape landscape, Effort effort, Candidate start) {
        this.landscape = landscape;
        this.effort = effort;
        free = IntStream.range(0, landscape.decisions.size())
                .filter(i -> !landscape.decisions.get(i).isDiscrete())
                .toArray();
        best = start;
    }

    /** The best plan that it meets, which may be the start. */
    static Candidate from(Landscape landscape, Effort effort, Candidate start) {
        SlopeSearch search = new SlopeSearch(landscape, effort, start);
        if (search.free.length > 0 && !start.failed()) {
            search.run();
        }
        return search.best;
    }

    /** Old planes and curvature can stall a descent, so it begins afresh for as long as that gains. */
    private void run() {
        Candidate centre = best;
        double shift = INSIDE;
        for (int pass = 0; pass < effort.passes(); pass++) {
            Candidate before = best;
            centre = descend(centre, shift);
            if (pass > 0
                    && centre.isFeasible() == best.isFeasible()
                    && !best.beats(before, effort.gain() * best.size())) {
                break;
            }
            shift = INSIDE + 2 * centre.violation();
        }
    }

    private Candidate descend(Candidate start, double shift) {
        BundleModel model = new BundleModel(tangent(start.position()));
        double lately = 0;
        double radius = FIRST_RADIUS;
        int refused = 0;
        for (int turn = 0; turn < effort.steps(free.length) && radius > effort.finest(); turn++) {
            Candidate centre = model.centre().plan();
            BundleModel.TrustStep move = model.best(radius, shift);
            double violation = BundleModel.violation(centre, shift);
            double promised = model.penalty * (violation - move.violation()) - move.cost();
            double length = Arrays.stream(move.step()).map(Math::abs).max().orElseThrow();
            if (!(promised > effort.gain() * centre.size() / 1000)
                    || (length < effort.finest() && centre.isFeasible())) {
                break;
            }
            BundleModel.Tangent next = tangent(moved(centre, move.step(), radius));
            Candidate tried = next.plan();
            if (tried.failed()) {
                radius = length / 4;
                continue;
            }
            double gained =
                    centre.cost() - tried.cost() + model.penalty * (violation - BundleModel.violation(tried, shift));
            if (gained > ENOUGH * promised) {
                model.moveTo(next, move.multipliers());
                radius = gained > promised / 2 ? Math.min(1, Math.max(radius, 2 * length)) : radius;
                refused = 0;
                lately += gained;
            } else {
                model.add(next);
                // Each refusal may show one more kink, so the region narrows only once there have been several.
                radius = ++refused > free.length / 4 ? length / 2 : radius;
            }
            if ((turn + 1) % (2 * free.length + PATIENCE) == 0) {
                if (lately < effort.gain() * centre.size()) {
                    break;
                }
                lately = 0;
            }
        }
        return model.centre().plan();
    }

    private double[] moved(Candidate from, double[] step, double radius) {
        double[] position = from.position().clone();
        for (int k = 0; k < free.length; k++) {
            double place = position[free[k]] + step[k];
            position[free[k]] = Math.min(place, 1 - place) < ON_BOUND * radius ? Math.rint(place) : place;
        }
        return position;
    }

    /** The plan and those to each side of it go in one batch. */
    private BundleModel.Tangent tangent(double[] position) {
        double[] place = Arrays.stream(free).mapToDouble(i -> position[i]).toArray();
        List<double[]> positions = new ArrayList<>();
        for (int k = 0; k < 2 * free.length; k++) {
            positions.add(position.clone());
            positions.get(k)[free[k / 2]] += (k % 2 == 0 ? -1 : 1) * effort.difference();
        }
        positions.add(position);
        List<Candidate> sides = landscape.at(positions);
        Candidate plan = sides.get(2 * free.length);
        best = Candidate.best(List.of(best, plan, Candidate.best(sides)));
        double[][] slopes = new double[plan.terms().length][free.length];
        for (int k = 0; k < free.length; k++) {
            Candidate below = sides.get(2 * k).failed() ? plan : sides.get(2 * k);
            Candidate above = sides.get(2 * k + 1).failed() ? plan : sides.get(2 * k + 1);
            double gap = above.position()[free[k]] - below.position()[free[k]];
            for (int term = 0; term < slopes.length && gap > 0; term++) {
                slopes[term][k] = (above.terms()[term] - below.terms()[term]) / gap;
            }
        }
        return new BundleModel.Tangent(plan, place, slopes);
    }
}
