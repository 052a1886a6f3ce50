package org.sirworkbench.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flow.EqualSums.Match;
import org.sirworkbench.flow.TermPairing.Summand;

/**
 * Joins the inflows that found no source to flows that happen at the same rate: a tally such as {@code dC = sigma*E},
 * or a second product that a conserved sum calls for.
 */
final class Arrivals {
    private final FlatModel flat;
    private final List<Transition> flows;
    private final BitSet read;
    private final EqualSums sums;
    private final Conservation conservation;
    private final Set<Summand> waiting = new LinkedHashSet<>();
    private final Map<Integer, List<Integer>> bySource = new HashMap<>();

    /** @param flows the written flows and then the others; changed in place */
    Arrivals(FlatModel flat, List<Transition> flows, BitSet read, EqualSums sums, Conservation conservation) {
        this.flat = flat;
        this.flows = flows;
        this.read = read;
        this.sums = sums;
        this.conservation = conservation;
    }

    /** Joins what it can. Each of the rest becomes a flow from outside, and their number is returned. */
    int join(List<Summand> inflows) {
        if (inflows.isEmpty()) {
            return 0;
        }
        waiting.addAll(inflows);
        joinEqual(0);
        for (int i = 0; i < flows.size(); i++) {
            register(i);
        }
        Map<Integer, List<Summand>> byFactor = new TreeMap<>();
        for (Summand inflow : waiting) {
            inflow.term().factors().forEach((factor, power) -> {
                if (power > 0 && factor instanceof Slot slot && bySource.containsKey(StateLayout.compartment(slot))) {
                    byFactor.computeIfAbsent(StateLayout.compartment(slot), key -> new ArrayList<>())
                            .add(inflow);
                }
            });
        }
        byFactor.forEach(this::joinSums);

        // A tally may count arrivals from outside too.
        int first = flows.size();
        List.copyOf(waiting).stream().filter(this::isRead).forEach(this::fromOutside);
        joinEqual(first);
        List.copyOf(waiting).forEach(this::fromOutside);
        return flows.size() - first;
    }

    private void fromOutside(Summand inflow) {
        waiting.remove(inflow);
        flows.add(TermPairing.flow(flat, List.of(), List.of(inflow.compartment()), inflow.term(), false));
    }

    private void register(int flow) {
        flows.get(flow)
                .sources()
                .forEach(source -> bySource.computeIfAbsent(source, key -> new ArrayList<>())
                        .add(flow));
    }

    private void joinEqual(int first) {
        Function<Expr, List<Integer>> equal =
                sums.index(flows.stream().skip(first).map(Transition::rate).toList());
        for (Summand inflow : List.copyOf(waiting)) {
            equal.apply(inflow.rate()).stream()
                    .map(i -> first + i)
                    .filter(i -> accepts(i, inflow))
                    .findFirst()
                    .ifPresent(i -> apply(new Match<>(List.of(i), List.of(inflow))));
        }
    }

    private void joinSums(int source, List<Summand> inflows) {
        while (true) {
            List<Summand> open = inflows.stream()
                    .filter(inflow -> waiting.contains(inflow)
                            && bySource.get(source).stream().anyMatch(i -> accepts(i, inflow)))
                    .toList();
            Optional<Match<Integer, Summand>> match =
                    sums.find(bySource.get(source), i -> flows.get(i).rate(), open, Summand::rate).stream()
                            .filter(this::isAllowed)
                            .findFirst();
            if (match.isEmpty()) {
                return;
            }
            apply(match.get());
        }
    }

    /** A written flow stays one flow, because it may have a name and a count. */
    private boolean isAllowed(Match<Integer, Summand> match) {
        return match.left().stream()
                .allMatch(i -> match.right().stream().allMatch(inflow -> accepts(i, inflow))
                        && (hasOneTarget(match) || i >= flat.writtenFlows().size()));
    }

    private static boolean hasOneTarget(Match<Integer, Summand> match) {
        return match.right().stream().map(Summand::compartment).distinct().count() == 1;
    }

    private boolean accepts(int index, Summand inflow) {
        Transition flow = flows.get(index);
        return flow.changes().stream().noneMatch(part -> part.compartment() == inflow.compartment())
                && (!isRead(inflow) || conservation.isMissing(flow, inflow.compartment()));
    }

    private boolean isRead(Summand inflow) {
        return read.get(StateLayout.cell(inflow.compartment()));
    }

    /** Several targets share each flow in proportion to their rates. */
    private void apply(Match<Integer, Summand> match) {
        List<Summand> inflows = match.right();
        inflows.forEach(waiting::remove);
        Term all = Term.sum(inflows.stream().map(Summand::term).toList());
        for (int i : match.left()) {
            Transition flow = flows.get(i);
            if (hasOneTarget(match)) {
                flows.set(i, flow.alsoInto(inflows.get(0).compartment()));
                continue;
            }
            List<Transition> parts = inflows.stream()
                    .map(inflow -> flow.alsoInto(inflow.compartment())
                            .withRate(
                                    match.left().size() == 1
                                            ? inflow.rate()
                                            : flow.rate()
                                                    .times(inflow.term()
                                                            .over(all)
                                                            .toExpr())))
                    .toList();
            flows.set(i, parts.get(0));
            for (Transition part : parts.subList(1, parts.size())) {
                flows.add(part);
                register(flows.size() - 1);
            }
        }
    }
}
