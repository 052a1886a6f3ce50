package org.sirworkbench.optimise;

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

    private final Landscape landscape;
    private final Effort effort;
    private final int[] free;
    private Candidate best;

    private SlopeSearch(Landscape landscape, Candidate start) {
        this.landscape = landscape;
        effort = Effort.of(landscape.problem);
        free = IntStream.range(0, landscape.decisions.size())
                .filter(i -> !landscape.decisions.get(i).isDiscrete())
                .toArray();
        best = start;
    }

    /** The best plan that it meets, which may be the start. */
    static Candidate from(Landscape landscape, Candidate start) {
        SlopeSearch search = new SlopeSearch(landscape, start);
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
        BundleModel model = new BundleModel(tangent(start));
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
            Candidate tried = note(List.of(moved(centre, move.step(), radius))).get(0);
            if (tried.failed()) {
                radius = length / 4;
                continue;
            }
            double gained =
                    centre.cost() - tried.cost() + model.penalty * (violation - BundleModel.violation(tried, shift));
            if (gained > ENOUGH * promised) {
                model.moveTo(tangent(tried), move.multipliers());
                radius = gained > promised / 2 ? Math.min(1, Math.max(radius, 2 * length)) : radius;
                refused = 0;
            } else {
                model.add(tangent(tried));
                // Each refusal may show one more kink, so the region narrows only once there have been several.
                radius = ++refused > free.length / 4 ? length / 2 : radius;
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

    private BundleModel.Tangent tangent(Candidate plan) {
        double[] place =
                Arrays.stream(free).mapToDouble(i -> plan.position()[i]).toArray();
        List<Candidate> sides = note(IntStream.range(0, 2 * free.length)
                .mapToObj(k -> plan.with(free[k / 2], place[k / 2] + (k % 2 == 0 ? -1 : 1) * effort.difference()))
                .toList());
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

    private List<Candidate> note(List<double[]> positions) {
        List<Candidate> plans = landscape.at(positions);
        best = Candidate.best(List.of(best, Candidate.best(plans)));
        return plans;
    }
}
