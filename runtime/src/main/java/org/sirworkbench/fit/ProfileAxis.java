package org.sirworkbench.fit;

import java.util.Collection;
import org.hipparchus.util.FastMath;
import org.sirworkbench.fit.Likelihood.Point;

/** The quantity that a profile runs along, on a scale without ends. For one thread. */
interface ProfileAxis {
    double value(Point point);

    double position(double value);

    default double position(Point point) {
        return position(value(point));
    }

    /** About one standard error. */
    double firstStep();

    /** The likelihood with the quantity kept at a position. */
    Likelihood heldAt(double position);

    /** The peak nearest a start, with the quantity at a position. */
    Point climb(double position, double[] start);

    /** Whether a climb got the quantity there. */
    boolean reaches(double position, Point point);

    /** The furthest value that the bounds allow, given the points on the way to it. */
    double limit(int direction, Collection<Point> passed);

    /** An unknown. */
    record OfUnknown(Likelihood likelihood, int unknown, double sd) implements ProfileAxis {
        @Override
        public double value(Point point) {
            return scale().value(point.position()[unknown]);
        }

        @Override
        public double position(double value) {
            return scale().position(value);
        }

        @Override
        public double position(Point point) {
            return point.position()[unknown];
        }

        @Override
        public double firstStep() {
            return Math.max(1e-9, Math.min(1, sd));
        }

        @Override
        public Likelihood heldAt(double position) {
            return likelihood.under(new Constraint.Held(unknown, position));
        }

        @Override
        public Point climb(double position, double[] start) {
            LocalOptimiser optimiser = new LocalOptimiser(heldAt(position), start);
            optimiser.finish();
            return optimiser.best();
        }

        @Override
        public boolean reaches(double position, Point point) {
            return true;
        }

        @Override
        public double limit(int direction, Collection<Point> passed) {
            return scale().value(direction * Double.POSITIVE_INFINITY);
        }

        private Unknown.Transform scale() {
            return likelihood.problem.scales[unknown];
        }
    }

    /**
     * A derived quantity, which a penalty draws along. The penalty leaves it a little short, but whatever value it does
     * take, the rest are at their best for that value, so the point is on the profile.
     */
    record OfDerived(Likelihood likelihood, DerivedQuantity quantity, double estimate, double sd)
            implements ProfileAxis {
        /** The width of a penalty, as a share of the distance from the estimate. */
        private static final double WIDTH = 1.0 / 30;

        @Override
        public double value(Point point) {
            return quantity.at(new double[][] {likelihood.problem.values(point.position())})[0];
        }

        @Override
        public double position(double value) {
            return FastMath.asinh((value - estimate) / sd);
        }

        @Override
        public double firstStep() {
            return 1;
        }

        @Override
        public Likelihood heldAt(double position) {
            return penalised(position, WIDTH);
        }

        @Override
        public Point climb(double position, double[] start) {
            // A tight penalty makes a narrow ridge, which is easier to climb from where a loose one ends.
            double[] near = new LocalOptimiser(heldAt(position), start)
                    .approach(LocalOptimiser.SETTLED)
                    .best()
                    .position();
            LocalOptimiser tight = new LocalOptimiser(penalised(position, WIDTH * WIDTH), near);
            tight.finish();
            return likelihood.at(tight.best().position());
        }

        @Override
        public boolean reaches(double position, Point point) {
            return Math.abs(value(point) - target(position)) < WIDTH * distance(position);
        }

        @Override
        public double limit(int direction, Collection<Point> passed) {
            return direction
                    * passed.stream()
                            .mapToDouble(point -> direction * value(point))
                            .max()
                            .orElseThrow();
        }

        private Likelihood penalised(double position, double width) {
            return likelihood.under(new Constraint.Penalty(quantity, target(position), width * distance(position)));
        }

        private double target(double position) {
            return estimate + sd * Math.sinh(position);
        }

        private double distance(double position) {
            return sd * Math.cosh(position);
        }
    }
}
