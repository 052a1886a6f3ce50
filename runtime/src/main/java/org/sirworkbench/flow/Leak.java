package org.sirworkbench.flow;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Vanishing;

/**
 * A head count that the equations keep and their flows do not.
 *
 * @param flow one that changes it
 * @param losesPeople whether people vanish, and not just a tally or a number of couples drifts
 */
record Leak(String headCount, Transition flow, boolean losesPeople) {
    /**
     * The worst, if there is any.
     *
     * @param flows the written flows and then the others
     * @param happens which of them have a rate
     */
    static Optional<Leak> find(
            FlatModel flat,
            List<Transition> flows,
            BitSet read,
            Conservation conservation,
            Predicate<Transition> happens) {
        List<Transition> paired = flows.subList(flat.writtenFlows().size(), flows.size());
        return paired.isEmpty()
                ? Optional.empty()
                : conservation.counts().stream()
                        .flatMap(count -> of(flat, count, flows, read, happens).stream())
                        .max(Comparator.comparing(Leak::losesPeople));
    }

    private static Optional<Leak> of(
            FlatModel flat,
            Conservation.HeadCount count,
            List<Transition> flows,
            BitSet read,
            Predicate<Transition> happens) {
        Predicate<Transition> changes = flow -> count.change(flow) != 0 && happens.test(flow);
        List<Transition> all = flows.stream().filter(changes).toList();
        List<Transition> paired =
                flows.stream().skip(flat.writtenFlows().size()).filter(changes).toList();
        boolean appear = all.stream()
                .anyMatch(flow ->
                        flow.from().isEmpty() && flow.targets().stream().anyMatch(i -> read.get(StateLayout.cell(i))));
        boolean vanish = all.stream().anyMatch(flow -> flow.to().isEmpty());

        // With dR = 0.5*gamma*I, the equations keep I + 2*R, but it only means that half are lost.
        if (paired.isEmpty() || !(count.isPlainSum() || appear) || all.stream().anyMatch(flow -> isBirth(flat, flow))) {
            return Optional.empty();
        }
        return Optional.of(new Leak(count.text(), paired.get(0), count.isPlainSum() && (appear || vanish)));
    }

    /** Births such as {@code mu*N} balance deaths on average only: each is an event of its own. */
    private static boolean isBirth(FlatModel flat, Transition flow) {
        return flow.sources().isEmpty()
                && flow.targets().stream()
                        .anyMatch(target -> flat.reads(List.of(flow.rate())).get(StateLayout.cell(target))
                                && !new Vanishing(flat, other -> other != target).test(flow.rate()));
    }

    String message() {
        return "the equations keep " + headCount + " constant, and the term " + Printer.print(flow.rate())
                + " cannot be paired with others so that each event does";
    }
}
