package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.List;
import org.sirworkbench.fit.Likelihood.Point;
import org.sirworkbench.mcmc.StudentT;
import org.sirworkbench.work.Workers;

/**
 * Normal approximations that cover a posterior between them: at its peaks, and along the profile of each unknown. A
 * ridge can bend so far from its peak that chains which begin there agree with each other, and never find its end.
 */
final class Landmarks {
    /** Where the log-density has fallen by this, too little is left to matter. */
    private static final double THIN = 8;

    private static final int MOST_PEAKS = 8;
    private static final int MOST_STEPS = 16;

    /** A point this near to a landmark, in the square of its sds, needs none of its own. */
    private static final double COVERED = 9;

    private Landmarks() {}

    /** The highest first, on the unknowns' scales. */
    static List<StudentT> of(Likelihood posterior, List<Point> peaks, Workers workers) {
        Point top = peaks.get(0);
        List<StudentT> all = new ArrayList<>();
        for (Point peak : peaks) {
            if (peak.score() > top.score() - THIN && all.size() < MOST_PEAKS && isNew(peak.position(), all)) {
                all.add(shape(posterior, peak));
            }
        }
        workers.<List<StudentT>>spread(
                2 * top.position().length,
                1,
                progress -> {
                    Likelihood own = posterior.coarse(BasinHopping.CLIMBING_TOLERANCE);
                    return (side, end) -> ridge(own, top, side / 2, side % 2 * 2 - 1);
                },
                ridge -> ridge.forEach(shape -> {
                    if (isNew(shape.centre(), all)) {
                        all.add(shape);
                    }
                }));
        return all;
    }

    private static boolean isNew(double[] position, List<StudentT> known) {
        return known.stream().allMatch(shape -> shape.distance(position) > COVERED);
    }

    private static List<StudentT> ridge(Likelihood posterior, Point top, int unknown, int direction) {
        List<StudentT> ridge = new ArrayList<>();
        Point point = top;
        StudentT shape = shape(posterior, top);
        while (ridge.size() < MOST_STEPS) {
            double step = direction * Math.min(1, shape.sd(unknown));
            Constraint held = new Constraint.Held(unknown, point.position()[unknown] + step);
            point = new LocalOptimiser(posterior.under(held), point.position())
                    .approach(BasinHopping.SAME)
                    .best();
            if (!(point.score() > top.score() - THIN)) {
                break;
            }
            shape = shape(posterior, point);
            ridge.add(shape);
        }
        return ridge;
    }

    private static StudentT shape(Likelihood posterior, Point point) {
        return new StudentT(
                point.position(),
                new LocalModel(posterior, point, LocalModel.WIDE).covariance().getData());
    }
}
