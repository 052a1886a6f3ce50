package org.sirworkbench.stochastic;

import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.stats.Variates;

/**
 * How often each flow happens in a fixed step: the Euler-multinomial scheme (Bretó, He, Ionides and King 2009). All who
 * leave a compartment are drawn together and then shared among its exits, so no count goes negative. In a diffusion a
 * normal draw with the same mean and variance takes the place of each count, wherever there is room for one.
 */
final class EulerMultinomial {
    /** A normal draw needs this many sds between its mean and an empty compartment. It is cut off there. */
    private static final double ROOM = 6;

    private final JumpProcess process;
    private final Reactions reactions;
    private final Variates variates;
    private final boolean diffuses;
    private final Exits exits;
    private final double[] counts;

    /** By cell, those who were there at the start of the step and have not been taken. */
    private final double[] left;

    EulerMultinomial(JumpProcess process, Variates variates, boolean diffuses) {
        this.process = process;
        this.variates = variates;
        this.diffuses = diffuses;
        reactions = process.reactions;
        exits = reactions.exits.get();
        counts = new double[reactions.rates.size()];
        left = new double[StateLayout.cell(reactions.flat.compartments().size())];
    }

    /** The counts for the rates that the process has worked out. The array is used again. */
    double[] counts(double t, double length) {
        System.arraycopy(process.cells, 0, left, 0, left.length);
        for (int source = 0; source < exits.sources().length; source++) {
            leave(source, t, length);
        }
        for (int flow : exits.arrivals()) {
            double mean = process.frame.output(flow) * length;
            counts[flow] = hasRoom(flow, mean, mean) ? normal(flow, mean, mean) : variates.poisson(mean);
        }
        for (int flow : exits.several()) {
            counts[flow] = several(flow, length);
        }
        return counts;
    }

    private void leave(int source, double t, double length) {
        int cell = exits.sources()[source];
        int[] flows = exits.single()[source];
        double held = process.cells[cell];
        double total = 0;
        for (int flow : flows) {
            total += process.frame.output(flow);
            if (total > 0 && held == 0) {
                throw reactions.drained(flow, cell, t);
            }
        }
        double hazard = total > 0 ? total / held * length : 0;
        double chance = exits.staged()[source] ? Math.min(1, hazard) : -Math.expm1(-hazard);
        if (diffuses) {
            double staying = 1;
            for (int flow : flows) {
                double own = total > 0 ? chance * process.frame.output(flow) / total : 0;
                counts[flow] = binomial(flow, left[cell], Exits.share(own, staying));
                left[cell] -= counts[flow];
                staying -= own;
            }
            return;
        }
        double leaving = variates.binomial(held, chance);
        left[cell] -= leaving;
        for (int flow : flows) {
            double rate = process.frame.output(flow);
            counts[flow] = variates.binomial(leaving, Exits.share(rate, total));
            leaving -= counts[flow];
            total -= rate;
        }
    }

    /** A flow that takes several people at once draws on those whom the other exits have left. */
    private double several(int flow, double length) {
        int[] cells = reactions.cells[flow];
        double[] amounts = reactions.amounts[flow];
        double most = Double.POSITIVE_INFINITY;
        for (int i = 0; i < cells.length; i++) {
            most = amounts[i] < 0 ? Math.min(most, Math.floor(left[cells[i]] / -amounts[i])) : most;
        }
        double count = most > 0 ? binomial(flow, most, -Math.expm1(-process.frame.output(flow) * length / most)) : 0;
        for (int i = 0; i < cells.length; i++) {
            left[cells[i]] += count * Math.min(0, amounts[i]);
        }
        return count;
    }

    private double binomial(int flow, double trials, double chance) {
        double mean = trials * chance;
        double variance = mean * (1 - chance);
        return hasRoom(flow, mean, variance) && mean + ROOM * Math.sqrt(variance) <= trials
                ? normal(flow, mean, variance)
                : variates.binomial(trials, chance);
    }

    /** A negative draw takes people back from the flow's targets. In a fixed stay there is no telling whom. */
    private boolean hasRoom(int flow, double mean, double variance) {
        if (!diffuses) {
            return false;
        }
        double back = ROOM * Math.sqrt(variance) - mean;
        for (int i = 0; i < reactions.cells[flow].length; i++) {
            int cell = reactions.cells[flow][i];
            if (back > 0 && (back * reactions.amounts[flow][i] > left[cell] || reactions.stays.holds(cell))) {
                return false;
            }
        }
        return true;
    }

    private double normal(int flow, double mean, double variance) {
        double count = mean + Math.sqrt(variance) * Math.max(-ROOM, Math.min(ROOM, variates.normal()));
        for (int i = 0; count < 0 && i < reactions.cells[flow].length; i++) {
            left[reactions.cells[flow][i]] += count * Math.max(0, reactions.amounts[flow][i]);
        }
        return count;
    }
}
