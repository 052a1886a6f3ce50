package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.stats.CountSamplers;
import org.sirworkbench.time.Grid;
import org.sirworkbench.work.Cancellation;

/**
 * Fixed steps for large populations: the Euler-multinomial scheme (Bretó, He, Ionides and King 2009). All who leave a
 * compartment in a step are drawn together and then shared among its exits, so no count goes negative.
 */
final class EulerMultinomial implements JumpMethod {

    /** The last exit's rate is all that is left, to within this share. */
    private static final double ROUNDING = 1e-12;

    private final JumpProcess process;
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

    EulerMultinomial(JumpProcess process, UniformRandomProvider random, Grid grid) {
        this(
                process,
                grid,
                (trials, chance) -> CountSamplers.binomial(random, trials, chance),
                mean -> CountSamplers.poisson(random, mean));
    }

    /** With each draw replaced by its mean. */
    EulerMultinomial(JumpProcess process, Grid grid) {
        this(process, grid, (trials, chance) -> trials > 0 ? trials * chance : 0, mean -> mean);
    }

    private EulerMultinomial(
            JumpProcess process, Grid grid, DoubleBinaryOperator binomial, DoubleUnaryOperator poisson) {
        this.process = process;
        this.binomial = binomial;
        this.poisson = poisson;
        this.grid = grid;
        exits = process.reactions.exits.get();
        counts = new double[process.firings.length];
        left = new double[StateLayout.cell(process.reactions.flat.compartments().size())];
    }

    @Override
    public double advance(double from) {
        double t = from;
        steps = Math.max(steps, (long) ((t - grid.at(0)) / (grid.at(1) - grid.at(0)) * 0.999));
        while (t < process.segment.stop()) {
            Cancellation.check();
            while (grid.at(steps) <= t) {
                steps++;
            }
            double planned = Math.min(grid.at(steps), process.segment.stop());
            double to = process.hold(t, planned);
            step(t, to);
            t = to;
            if (to < planned || process.isTriggered(t)) {
                break;
            }
        }
        return t;
    }

    private void step(double from, double to) {
        process.rates((from + to) / 2);
        System.arraycopy(process.cells, 0, left, 0, left.length);
        exits.single().forEach((cell, flows) -> leave(cell, flows, from, to - from));
        for (int flow : exits.others()) {
            counts[flow] = other(flow, to - from);
        }
        for (int flow = 0; flow < counts.length; flow++) {
            process.fire(flow, counts[flow], to);
        }
    }

    private void leave(int cell, List<Integer> flows, double t, double length) {
        double total = 0;
        for (int flow : flows) {
            total += process.frame.output(flow);
            if (total > 0 && left[cell] == 0) {
                throw process.reactions.drained(flow, cell, t);
            }
        }
        double leaving = total > 0 ? binomial.applyAsDouble(left[cell], -Math.expm1(-total / left[cell] * length)) : 0;
        left[cell] -= leaving;
        for (int flow : flows) {
            double rate = process.frame.output(flow);
            counts[flow] =
                    rate == 0 ? 0 : binomial.applyAsDouble(leaving, rate >= total * (1 - ROUNDING) ? 1 : rate / total);
            leaving -= counts[flow];
            total -= rate;
        }
    }

    /** Arrivals are Poisson. A flow that takes several people at once draws on those whom the other exits have left. */
    private double other(int flow, double length) {
        int[] cells = process.reactions.cells[flow];
        double[] amounts = process.reactions.amounts[flow];
        double most = IntStream.range(0, cells.length)
                .filter(i -> amounts[i] < 0)
                .mapToDouble(i -> Math.floor(left[cells[i]] / -amounts[i]))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        double expected = process.frame.output(flow) * length;
        double count = Double.isInfinite(most)
                ? poisson.applyAsDouble(expected)
                : binomial.applyAsDouble(most, -Math.expm1(-expected / most));
        IntStream.range(0, cells.length).filter(i -> amounts[i] < 0).forEach(i -> left[cells[i]] += count * amounts[i]);
        return count;
    }
}
