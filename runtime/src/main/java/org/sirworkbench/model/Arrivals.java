package org.sirworkbench.model;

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
import org.sirworkbench.model.EqualSums.Match;
import org.sirworkbench.model.TermPairing.Entry;

/**
 * Joins the inflows that found no source to flows that happen at the same rate: a tally such as {@code dC = sigma*E},
 * or a second product that a conserved sum calls for.
 */
final class Arrivals {
    private final Dynamics dynamics;
    private final List<Transition> flows;
    private final BitSet read;
    private final EqualSums sums;
    private final Conservation conservation;
    private final Set<Entry> waiting = new LinkedHashSet<>();
    private final Map<Integer, List<Integer>> bySource = new HashMap<>();

    /** @param flows the written flows and then the others; changed in place */
    Arrivals(Dynamics dynamics, List<Transition> flows, BitSet read, EqualSums sums, Conservation conservation) {
        this.dynamics = dynamics;
        this.flows = flows;
        this.read = read;
        this.sums = sums;
        this.conservation = conservation;
    }

    /** Joins what it can. Each of the rest becomes a flow from outside, and their number is returned. */
    int join(List<Entry> inflows) {
        if (inflows.isEmpty()) {
            return 0;
        }
        waiting.addAll(inflows);
        joinEqual(0);
        for (int i = 0; i < flows.size(); i++) {
            register(i);
        }
        Map<Integer, List<Entry>> byFactor = new TreeMap<>();
        for (Entry inflow : waiting) {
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

    private void fromOutside(Entry inflow) {
        waiting.remove(inflow);
        flows.add(TermPairing.flow(dynamics, List.of(), List.of(inflow.compartment()), inflow.term(), false));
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
        for (Entry inflow : List.copyOf(waiting)) {
            equal.apply(inflow.rate()).stream()
                    .map(i -> first + i)
                    .filter(i -> accepts(i, inflow))
                    .findFirst()
                    .ifPresent(i -> apply(new Match<>(List.of(i), List.of(inflow))));
        }
    }

    private void joinSums(int source, List<Entry> inflows) {
        while (true) {
            List<Entry> open = inflows.stream()
                    .filter(inflow -> waiting.contains(inflow)
                            && bySource.get(source).stream().anyMatch(i -> accepts(i, inflow)))
                    .toList();
            Optional<Match<Integer, Entry>> match =
                    sums.find(bySource.get(source), i -> flows.get(i).rate(), open, Entry::rate).stream()
                            .filter(this::isAllowed)
                            .findFirst();
            if (match.isEmpty()) {
                return;
            }
            apply(match.get());
        }
    }

    /** A written flow stays one flow, because it may have a name and a count. */
    private boolean isAllowed(Match<Integer, Entry> match) {
        return match.left().stream()
                .allMatch(i -> match.right().stream().allMatch(inflow -> accepts(i, inflow))
                        && (hasOneTarget(match) || i >= dynamics.writtenFlows().size()));
    }

    private static boolean hasOneTarget(Match<Integer, Entry> match) {
        return match.right().stream().map(Entry::compartment).distinct().count() == 1;
    }

    private boolean accepts(int index, Entry inflow) {
        Transition flow = flows.get(index);
        return flow.changes().stream().noneMatch(part -> part.compartment() == inflow.compartment())
                && (!isRead(inflow) || conservation.isMissing(flow, inflow.compartment()));
    }

    private boolean isRead(Entry inflow) {
        return read.get(StateLayout.cell(inflow.compartment()));
    }

    /** Several targets share each flow in proportion to their rates. */
    private void apply(Match<Integer, Entry> match) {
        List<Entry> inflows = match.right();
        inflows.forEach(waiting::remove);
        Term all = Term.sum(inflows.stream().map(Entry::term).toList());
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
