package org.sirworkbench.optimise;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model of the cost and the limits near one plan: for each, the highest of its tangent planes at recent plans, and
 * for all one curvature. A peak is the highest of several waves, so it has a kink wherever two are equal, and the best
 * plan is usually on many such kinks at once. One plane would zigzag across them; several follow them.
 */
final class BundleModel {
    private static final double MOST_PENALTY = 1e6;

    /** A plan with the slopes there of each term, in the continuous choices. */
    record Tangent(Candidate plan, double[] place, double[][] slopes) {}

    /** @param multipliers for each term, how much it bears on the step */
    record TrustStep(double[] step, double cost, double violation, double[] multipliers) {}

    /** What a unit of violation costs. It rises until it makes steps meet the limits. */
    double penalty = 2;

    private final int size;
    private final Deque<Tangent> tangents = new ArrayDeque<>();
    private final double[][] curvature;
    private Tangent centre;

    /** How many of the latest tangents were made since the centre moved. */
    private int fresh;

    BundleModel(Tangent centre) {
        this.centre = centre;
        size = centre.place().length;
        curvature = new double[size][size];
        double slope = Math.sqrt(QuadraticProgram.dot(centre.slopes()[0], centre.slopes()[0]));
        IntStream.range(0, size).forEach(i -> curvature[i][i] = Math.max(1e-9, slope));
    }

    Tangent centre() {
        return centre;
    }

    /** Learns from a plan that was no better. */
    void add(Tangent tangent) {
        tangents.addFirst(tangent);
        fresh++;
        if (tangents.size() > 3 * size + 4) {
            tangents.removeLast();
        }
    }

    /** Moves to a better plan, and learns the curvature by Powell's damped BFGS update. */
    void moveTo(Tangent next, double[] multipliers) {
        double[] step = next.place().clone();
        QuadraticProgram.add(step, -1, centre.place());
        double[] change = new double[size];
        for (int term = 0; term < multipliers.length; term++) {
            QuadraticProgram.add(change, multipliers[term], next.slopes()[term]);
            QuadraticProgram.add(change, -multipliers[term], centre.slopes()[term]);
        }
        double[] expected = Arrays.stream(curvature)
                .mapToDouble(row -> QuadraticProgram.dot(row, step))
                .toArray();
        double before = QuadraticProgram.dot(step, expected);
        double seen = QuadraticProgram.dot(step, change);
        double trust = seen >= 0.2 * before ? 1 : 0.8 * before / (before - seen);
        Arrays.setAll(change, i -> trust * change[i] + (1 - trust) * expected[i]);
        double after = QuadraticProgram.dot(step, change);
        for (int i = 0; i < size && before > 0; i++) {
            QuadraticProgram.add(curvature[i], change[i] / after, change);
            QuadraticProgram.add(curvature[i], -expected[i] / before, expected);
        }
        add(centre);
        centre = next;
        fresh = 0;
    }

    /** The best step within a distance, where every limit must be cleared by the shift. */
    TrustStep best(double radius, double shift) {
        TrustStep move = solve(radius, shift, penalty);
        while (move.violation() > shift / 2 && penalty < MOST_PENALTY) {
            TrustStep stricter = solve(radius, shift, MOST_PENALTY);
            double now = violation(centre.plan(), shift);
            if (stricter.violation() > shift / 2 && now - move.violation() >= 0.9 * (now - stricter.violation())) {
                break;
            }
            penalty *= 4;
            move = solve(radius, shift, penalty);
        }
        return move;
    }

    static double violation(Candidate plan, double shift) {
        return Math.max(0, Arrays.stream(plan.terms()).skip(1).max().orElse(-shift) + shift);
    }

    /** The unknowns are the step in units of the radius, then the change in cost, then the violation. */
    private TrustStep solve(double radius, double shift, double price) {
        List<Plane> planes = planes(shift);
        double unit = radius
                * Math.max(
                        1e-12,
                        planes.stream()
                                .flatMapToDouble(plane -> Arrays.stream(plane.slope()))
                                .map(Math::abs)
                                .max()
                                .orElseThrow());
        List<double[]> rows = new ArrayList<>();
        for (Plane plane : planes) {
            double[] row = new double[size + 3];
            IntStream.range(0, size).forEach(i -> row[i] = plane.slope()[i] * radius / unit);
            row[plane.term() == 0 ? size : size + 1] = -1;
            row[size + 2] = -plane.height() / unit;
            rows.add(row);
        }
        double[][] hessian = new double[size + 2][size + 2];
        for (int i = 0; i < size; i++) {
            rows.add(wall(i, 1, Math.min(1, (1 - centre.place()[i]) / radius)));
            rows.add(wall(i, -1, Math.min(1, centre.place()[i] / radius)));
            for (int j = 0; j < size; j++) {
                hessian[i][j] = curvature[i][j] * radius * radius / unit;
            }
        }
        rows.add(wall(size + 1, -1, 0));
        double[] linear = new double[size + 2];
        linear[size] = 1;
        linear[size + 1] = price;
        QuadraticProgram solved = new QuadraticProgram(hessian, linear, rows);
        double[] step =
                Arrays.stream(solved.x).limit(size).map(share -> share * radius).toArray();
        double[] multipliers = new double[centre.slopes().length];
        double cost = Double.NEGATIVE_INFINITY;
        double violation = 0;
        for (int k = 0; k < planes.size(); k++) {
            Plane plane = planes.get(k);
            double height = plane.height() + QuadraticProgram.dot(step, plane.slope());
            multipliers[plane.term()] += solved.multipliers[k];
            cost = plane.term() == 0 ? Math.max(cost, height) : cost;
            violation = plane.term() == 0 ? violation : Math.max(violation, height);
        }
        return new TrustStep(step, cost, violation, multipliers);
    }

    private double[] wall(int unknown, int sign, double distance) {
        double[] row = new double[size + 3];
        row[unknown] = sign;
        row[size + 2] = distance;
        return row;
    }

    /** @param height at the centre; for the cost, above the centre's */
    private record Plane(int term, double height, double[] slope) {}

    /** A plane that passes above the centre shows a curve the other way: an old one is dropped, a new one lowered. */
    private List<Plane> planes(double shift) {
        List<Plane> planes = new ArrayList<>();
        for (int term = 0; term < centre.slopes().length; term++) {
            double here = centre.plan().terms()[term];
            double level = term == 0 ? 0 : here + shift;
            planes.add(new Plane(term, level, centre.slopes()[term]));
            int age = 0;
            for (Tangent tangent : tangents) {
                double[] slope = tangent.slopes()[term];
                double below = here
                        - tangent.plan().terms()[term]
                        - QuadraticProgram.dot(slope, centre.place())
                        + QuadraticProgram.dot(slope, tangent.place());
                if (age++ < fresh || below >= 0) {
                    planes.add(new Plane(term, level - Math.abs(below), slope));
                }
            }
        }
        return planes;
    }
}
