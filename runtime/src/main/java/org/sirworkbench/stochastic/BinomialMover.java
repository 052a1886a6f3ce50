package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.diagnostic.Cancellation;
import org.sirworkbench.model.Grid;
import org.sirworkbench.model.StateLayout;
import org.sirworkbench.model.Transition;

/**
 * Fixed steps for large populations: the Euler-multinomial scheme (Bretó, He, Ionides and King 2009). All who leave a
 * compartment in a step are drawn together and then shared among its exits, so no count goes negative.
 */
final class BinomialMover implements Mover {

    /** The last exit's rate is all that is left, to within this share. */
    private static final double ROUNDING = 1e-12;

    private final Walk walk;
    private final DoubleBinaryOperator binomial;
    private final DoubleUnaryOperator poisson;
    private final Grid grid;
    private final Exits exits;
    private final double[] counts;
    private final double[] left;
    private long steps;

    /** The flows that take one person from each compartment, and those that take none or several. */
    record Exits(Map<Integer, List<Integer>> single, List<Integer> others) {
        static Exits of(Reactions reactions) {
            Map<Integer, List<Integer>> single = new TreeMap<>();
            List<Integer> others = new ArrayList<>();
            List<Transition> flows = reactions.flows;
            for (int flow = 0; flow < flows.size(); flow++) {
                List<Transition.Part> taken = flows.get(flow).changes().stream()
                        .filter(part -> part.count() < 0)
                        .toList();
                (taken.size() == 1 && taken.get(0).count() == -1
                                ? single.computeIfAbsent(
                                        StateLayout.cell(taken.get(0).compartment()), key -> new ArrayList<>())
                                : others)
                        .add(flow);
            }
            return new Exits(single, others);
        }
    }

    BinomialMover(Walk walk, UniformRandomProvider random, Grid grid) {
        this(
                walk,
                grid,
                (trials, chance) -> Draws.binomial(random, trials, chance),
                mean -> Draws.poisson(random, mean));
    }

    /** With each draw replaced by its mean. */
    BinomialMover(Walk walk, Grid grid) {
        this(walk, grid, (trials, chance) -> trials > 0 ? trials * chance : 0, mean -> mean);
    }

    private BinomialMover(Walk walk, Grid grid, DoubleBinaryOperator binomial, DoubleUnaryOperator poisson) {
        this.walk = walk;
        this.binomial = binomial;
        this.poisson = poisson;
        this.grid = grid;
        exits = walk.reactions.exits.get();
        counts = new double[walk.firings.length];
        left = new double
                [StateLayout.cell(walk.reactions.dynamics.compartments().size())];
    }

    @Override
    public double advance(double from) {
        double t = from;
        while (t < walk.regime.stop()) {
            Cancellation.check();
            while (grid.at(steps) <= t) {
                steps++;
            }
            double planned = Math.min(grid.at(steps), walk.regime.stop());
            double to = walk.hold(t, planned);
            step(t, to);
            t = to;
            if (to < planned || walk.isTriggered(t)) {
                break;
            }
        }
        return t;
    }

    private void step(double from, double to) {
        walk.rates((from + to) / 2);
        System.arraycopy(walk.cells, 0, left, 0, left.length);
        exits.single().forEach((cell, flows) -> leave(cell, flows, from, to - from));
        for (int flow : exits.others()) {
            counts[flow] = other(flow, to - from);
        }
        for (int flow = 0; flow < counts.length; flow++) {
            walk.fire(flow, counts[flow], to);
        }
    }

    private void leave(int cell, List<Integer> flows, double t, double length) {
        double total = 0;
        for (int flow : flows) {
            total += walk.frame.output(flow);
            if (total > 0 && left[cell] == 0) {
                throw walk.reactions.drained(flow, cell, t);
            }
        }
        double leaving = total > 0 ? binomial.applyAsDouble(left[cell], -Math.expm1(-total / left[cell] * length)) : 0;
        left[cell] -= leaving;
        for (int flow : flows) {
            double rate = walk.frame.output(flow);
            counts[flow] =
                    rate == 0 ? 0 : binomial.applyAsDouble(leaving, rate >= total * (1 - ROUNDING) ? 1 : rate / total);
            leaving -= counts[flow];
            total -= rate;
        }
    }

    /** Arrivals are Poisson. A flow that takes several people at once draws on those whom the other exits have left. */
    private double other(int flow, double length) {
        int[] cells = walk.reactions.cells[flow];
        double[] amounts = walk.reactions.amounts[flow];
        double most = IntStream.range(0, cells.length)
                .filter(i -> amounts[i] < 0)
                .mapToDouble(i -> Math.floor(left[cells[i]] / -amounts[i]))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double expected = walk.frame.output(flow) * length;
        double count = Double.isInfinite(most)
                ? poisson.applyAsDouble(expected)
                : binomial.applyAsDouble(most, -Math.expm1(-expected / most));
        IntStream.range(0, cells.length).filter(i -> amounts[i] < 0).forEach(i -> left[cells[i]] += count * amounts[i]);
        return count;
    }
}
