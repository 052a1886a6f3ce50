package org.sirworkbench.ode;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.sirworkbench.linear.Vectors;
import org.sirworkbench.run.Polynomial;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;

/**
 * The stiff method for large models: backward differentiation formulas of orders 1 to 5, with variable coefficients
 * (Hairer, Nørsett and Wanner I, III.5). A step costs about one evaluation and one sparse solve, because the factors of
 * the matrix serve for many steps. Its tests of convergence are those of Brown, Byrne and Hindmarsh (1989).
 */
final class Bdf implements Integrator {
    private static final int HIGHEST_ORDER = 5;
    private static final int MOST_ITERATIONS = 3;

    /** The share of the allowed error that Newton's method may leave. */
    private static final double NEWTON_SHARE = 0.1;

    /** An estimate of the rate of convergence falls by at most this factor at a time. */
    private static final double RATE_MEMORY = 0.3;

    /** The matrix is factored afresh when its coefficient is out by this share. */
    private static final double STALE = 0.2;

    /** The Jacobian serves for at most this many steps. */
    private static final int OLDEST = 40;

    /** Steps aim at this share of the allowed error, so that they can stay the same for long. */
    private static final double AIM = 0.25;

    /** A smaller gain does not pay for a new matrix. */
    private static final double WORTH_GROWING = 1.2;

    /** By order: the formulas are stable only if steps change slowly. */
    private static final double[] MOST_GROWTH = {0, 10, 4, 3, 2, 2};

    private static final double LEAST_GROWTH = 0.1;

    /** After this many failures of one step, the past is no guide: a rate has jumped. */
    private static final int FAILURES_TO_RESTART = 3;

    /** Adding this and taking it away rounds subnormal values, on which processors are slow, to 0. */
    private static final double FLUSH = 1e-270;

    private final RightHandSide rhs;
    private final Tolerance tolerance;
    private final double longestStep;
    private final NewtonMatrix matrix;

    /** The latest first. The states are shared with the steps, and never changed. */
    private final double[] times = new double[HIGHEST_ORDER + 2];

    private final double[][] states = new double[HIGHEST_ORDER + 2][];
    private int known;
    private int order;

    private final double[] predicted;
    private final double[] base;
    private final double[] rates;
    private final double[] change;
    private final double[] allowed;
    private double[] slopes;
    private double factoredFor;
    private int age;
    private double rate;
    /** That of the last attempt, as a share of what is allowed. */
    private double error;

    Bdf(RightHandSide rhs, Tolerance tolerance, double longestStep) {
        this.rhs = rhs;
        this.tolerance = tolerance;
        this.longestStep = longestStep;
        matrix = new NewtonMatrix(rhs.system.sparse.get(), rhs.system.pattern.get());
        predicted = new double[rhs.size()];
        base = new double[rhs.size()];
        rates = new double[rhs.size()];
        allowed = new double[rhs.size()];
        change = matrix.vector();
    }

    @Override
    public int worst() {
        return tolerance.worst();
    }

    @Override
    public void advance(double from, double[] state, double firstStep, Predicate<Step> listener) {
        Segment segment = rhs.segment();
        times[0] = from;
        states[0] = state;
        restart();
        double h = firstStep;
        int failures = 0;
        int unchanged = 0;
        while (times[0] < segment.stop()) {
            double t = times[0];
            h = Math.max(Math.min(h, longestStep), OdeRun.finest(t));
            double to = Integrator.endOfStep(t, h, segment.stop());
            h = to - t;
            double[] after = attempt(to);
            if (after == null || !(error < 1)) {
                h = afterFailure(h, after, ++failures);
                unchanged = 0;
                continue;
            }
            int used = order;
            // The estimates for other orders need a past of even steps.
            double growth = ++unchanged > order && failures == 0 ? chooseOrder(to, after) : 1;
            unchanged = growth == 1 && order == used ? unchanged % (order + 1) : 0;
            failures = 0;
            remember(to, after);
            Polynomial curve = new Polynomial(Arrays.copyOf(times, used + 1), Arrays.copyOf(states, used + 1));
            if (!listener.test(new Step(segment, t, to, after, curve, Step.Shape.SMOOTH))) {
                return;
            }
            h *= growth;
        }
    }

    private void restart() {
        known = 1;
        order = 1;
        age = OLDEST;
    }

    private void remember(double t, double[] state) {
        System.arraycopy(times, 0, times, 1, times.length - 1);
        System.arraycopy(states, 0, states, 1, states.length - 1);
        times[0] = t;
        states[0] = state;
        known = Math.min(known + 1, times.length);
        age++;
    }

    private double afterFailure(double h, double[] after, int failures) {
        double t = times[0];
        if (failures >= FAILURES_TO_RESTART) {
            tolerance.blame(after == null ? tolerance.worst() : roughest(after));
            if (failures == FAILURES_TO_RESTART) {
                tolerance.rejected(tolerance.worst(), t);
            }
            if (h <= 2 * OdeRun.finest(t) && known == 1 && !tolerance.allowForRounding()) {
                throw rhs.failure(t, states[0], worst());
            }
            restart();
        }
        return h * (after == null ? AIM : Math.max(LEAST_GROWTH, growth(error, order)));
    }

    private static double growth(double error, int order) {
        return Math.pow(AIM / error, 1.0 / (order + 1));
    }

    /** Takes the order that promises the longest step, and returns by how much to change the step. */
    private double chooseOrder(double to, double[] after) {
        int used = order;
        double best = growth(error, used);
        for (int other = used - 1; other <= used + 1; other += 2) {
            if (other >= 1 && other <= HIGHEST_ORDER && other < known) {
                predict(to, other);
                double growth = growth(error(after, other), other);
                order = growth > best ? other : order;
                best = Math.max(best, growth);
            }
        }
        return best > WORTH_GROWING || error > 2 * AIM ? Math.min(best, MOST_GROWTH[order]) : 1;
    }

    private void predict(double to, int degree) {
        if (known > 1) {
            Polynomial.combine(Polynomial.weights(times, degree + 1, to), states, predicted);
            return;
        }
        rhs.rates(times[0], states[0], rates);
        for (int i = 0; i < predicted.length; i++) {
            predicted[i] = states[0][i] + (to - times[0]) * rates[i];
        }
    }

    /** Solves y = base + c f(y) at the end of a step; null if that fails with a new matrix too. */
    private double[] attempt(double to) {
        predict(to, order);
        double sum = 0;
        for (int j = 0; j < order; j++) {
            sum += 1 / (to - times[j]);
        }
        double c = 1 / sum;
        double[] weights = Polynomial.weights(times, order, to);
        for (int j = 0; j < order; j++) {
            weights[j] *= c / (to - times[j]);
        }
        Polynomial.combine(weights, states, base);
        if (age < OLDEST) {
            if (!(Math.abs(c - factoredFor) < STALE * c)) {
                factor(c);
            }
            double[] after = iterate(to, c);
            if (after != null) {
                return after;
            }
        }
        slopes = rhs.sparseJacobian(to, predicted);
        age = 0;
        factor(c);
        return iterate(to, c);
    }

    private void factor(double c) {
        matrix.factor(c, slopes);
        factoredFor = c;
        rate = 1;
    }

    private double[] iterate(double to, double c) {
        double[] y = predicted;
        // With a stale coefficient, this splits the error between the stiff parts and the others.
        double scale = 2 * factoredFor / (factoredFor + c);
        double last = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ITERATIONS; round++) {
            rhs.rates(to, y, rates);
            residual(y, c, scale);
            matrix.solve(change);
            double[] guess = y;
            y = corrected(guess);
            if (round == 0) {
                allow(to - times[0], y);
            }
            double size = Vectors.largestShare(y, guess, allowed) / (order + 1);
            rate = round == 0 ? rate : Math.max(RATE_MEMORY * rate, size / last);
            if (size * Math.min(1, Math.max(rate, Math.abs(scale - 1))) <= NEWTON_SHARE) {
                error = round == 0 ? size : error(y, order);
                return y;
            } else if (!(size < 2 * last)) {
                break;
            }
            last = size;
        }
        return null;
    }

    private double[] corrected(double[] guess) {
        double[] y = new double[guess.length];
        for (int i = 0; i < y.length; i++) {
            y[i] = guess[i] + change[i] + FLUSH - FLUSH;
        }
        return y;
    }

    private void residual(double[] y, double c, double scale) {
        for (int i = 0; i < y.length; i++) {
            change[i] = scale * (base[i] - y[i] + c * rates[i]);
        }
    }

    private void allow(double h, double[] after) {
        double[] before = states[0];
        double perTime = 1 / h;
        for (int i = 0; i < after.length; i++) {
            rates[i] = Math.abs(after[i] - before[i]) * perTime;
        }
        tolerance.fill(times[0], before, after, rates, part -> h / (1 + h * matrix.decay(part)), allowed);
    }

    /** As a share of what is allowed, from the gap to the prediction of an order. */
    private double error(double[] after, int degree) {
        return Vectors.largestShare(after, predicted, allowed) / (degree + 1);
    }

    private int roughest(double[] after) {
        IntToDoubleFunction share = i -> Math.abs(after[i] - predicted[i]) / allowed[i];
        int roughest = 0;
        for (int i = 0; i < after.length; i++) {
            roughest = share.applyAsDouble(i) > share.applyAsDouble(roughest) ? i : roughest;
        }
        return roughest;
    }
}
