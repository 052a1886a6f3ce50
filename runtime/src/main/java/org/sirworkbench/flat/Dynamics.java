package org.sirworkbench.flat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Randomness;

/**
 * What a flat model has beyond ordinary differential equations.
 *
 * @param next in discrete time, each compartment's value after one step; its derivative is then the change in that step
 * @param continuous the compartments that are amounts and not people
 * @param invariants what must hold whenever a run stops, and not only at its start
 */
public record Dynamics(
        List<Slot> next,
        List<Integer> continuous,
        List<RandomTerm> random,
        Optional<Slot> drawing,
        List<Lag> lags,
        List<FixedStay> fixedStays,
        List<ErlangStay> erlangStays,
        List<Requirement> invariants) {
    /**
     * A random term. Its cell is a definition whose formula is its mean.
     *
     * @param drawn for a draw in a stochastic scenario, the register that takes the mean's place while {@code drawing}
     *     is 1
     */
    public record RandomTerm(Slot cell, Randomness kind, List<Expr> arguments, Optional<Slot> drawn, Span at) {}

    /**
     * A cell that a run fills with what another held some time ago.
     *
     * @param length a starting value
     * @param before what the source was before the start; it may read the time
     */
    public record Lag(Slot cell, Slot source, Slot length, Slot before, Span at) {}

    /**
     * A compartment that all leave a fixed time after they came.
     *
     * @param length a starting value
     * @param leaving the rate at which the stay ends. A solver fills it; a stochastic run leaves it at 0
     * @param inflow the rate of all arrivals
     * @param hazard the rate a head of the ordinary flows out
     */
    public record FixedStay(
            int compartment, Slot length, Slot leaving, Slot inflow, Slot hazard, List<StayExit> exits, Span at) {}

    /** A flow that ends a stay, by its place among the written flows, with the share that take it. */
    public record StayExit(int flow, Slot share) {}

    /**
     * A compartment that is a row of hidden ones. Arrivals enter the first.
     *
     * @param total the cell that formulas read and users see
     * @param count how many of the stages are in use; a starting value
     */
    public record ErlangStay(Slot total, List<Integer> stages, Slot count) {}

    public boolean isDiscrete() {
        return !next.isEmpty();
    }

    /** Whether the future depends on the past, and not on the compartments alone. */
    public boolean hasMemory() {
        return !lags.isEmpty() || !fixedStays.isEmpty();
    }

    /** The cells that a run fills from its past: the lags, then the ends of the fixed stays. */
    public List<Slot> recalled() {
        return Stream.concat(lags.stream().map(Lag::cell), fixedStays.stream().map(FixedStay::leaving))
                .toList();
    }

    /** What a run must remember for each of those. */
    public List<Slot> remembered() {
        return Stream.concat(lags.stream().map(Lag::source), fixedStays.stream().map(FixedStay::inflow))
                .toList();
    }

    public List<Slot> hazards() {
        return fixedStays.stream().map(FixedStay::hazard).toList();
    }
}
