package org.sirworkbench.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Printer;

/** Works out flows from {@code dX} equations by pairing each outflow with the inflows that share its factors. */
final class TermPairing {
    private static final int MOST_RECEIVERS = 12;
    private static final double ROUNDING = 1e-9;

    final List<Transition> flows = new ArrayList<>();
    /** The first outflow that would not stop at an empty source. */
    Optional<Diagnostic> refusal = Optional.empty();
    /** The number of terms that found no partner. */
    int unpaired;

    private final Dynamics dynamics;
    private final double[] values;
    private final BitSet read;

    private record Entry(int compartment, Term term) {}

    /**
     * @param values every cell at the start, to tell a share of an outflow from a multiple of it
     * @param read the cells that the equations read
     */
    TermPairing(Dynamics dynamics, boolean inline, double[] values, BitSet read) {
        this.dynamics = dynamics;
        this.values = values;
        this.read = read;
        Map<Map<Expr, Integer>, List<Entry>> byState = new LinkedHashMap<>();
        for (int i = 0; i < dynamics.compartments().size(); i++) {
            if (!dynamics.hasFlows(i)) {
                Expr equation = dynamics.definition(
                                dynamics.own(dynamics.derivatives().get(i)))
                        .orElseThrow();
                for (Term term : new TermSplitter(
                                dynamics, inline, dynamics.compartments().get(i))
                        .terms(equation)) {
                    byState.computeIfAbsent(
                                    term.factorsWhere(factor -> dynamics.dependence(factor) == Dependence.STATE),
                                    key -> new ArrayList<>())
                            .add(new Entry(i, term));
                }
            }
        }
        byState.values().forEach(this::pair);
    }

    /** Pairs terms that depend on the compartments in the same way. */
    private void pair(List<Entry> entries) {
        List<Entry> outflows = new ArrayList<>();
        List<Entry> inflows = new ArrayList<>();
        entries.stream()
                .collect(Collectors.groupingBy(Entry::compartment, LinkedHashMap::new, Collectors.toList()))
                .forEach((compartment, own) ->
                        sort(compartment, own.stream().map(Entry::term).toList(), outflows, inflows));
        outflows.sort(Comparator.comparingInt(entry -> -entry.term().factors().size()));
        inflows.sort(Comparator.comparing(entry -> !isRead(entry.compartment())));
        int first = flows.size();
        List<Entry> unmatched = new ArrayList<>();
        while (!outflows.isEmpty()) {
            Entry outflow = outflows.remove(0);
            if (!connect(outflow, outflows, inflows, true)) {
                unmatched.add(outflow);
            }
        }
        for (Entry outflow : unmatched) {
            if (!connect(outflow, outflows, inflows, false)) {
                unpaired++;
                add(List.of(outflow.compartment()), List.of(), outflow.term(), false);
            }
        }
        inflows.forEach(inflow -> arrive(inflow, first));
    }

    private void sort(int compartment, List<Term> terms, List<Entry> outflows, List<Entry> inflows) {
        Vanishing stops = new Vanishing(dynamics, other -> other == compartment);
        Optional<Term> unsafe = terms.stream()
                .filter(term -> term.coefficient() < 0 && !stops.test(term.toExpr()))
                .findFirst();
        if (unsafe.isEmpty()) {
            Map<List<Object>, List<Term>> alike = terms.stream()
                    .collect(Collectors.groupingBy(
                            term -> List.of(term.coefficient() < 0, term.factors()),
                            LinkedHashMap::new,
                            Collectors.toList()));
            alike.values().stream().map(Term::sum).forEach(term -> {
                if (term.coefficient() < 0) {
                    outflows.add(new Entry(compartment, term.negated()));
                } else {
                    inflows.add(new Entry(compartment, term));
                }
            });
            return;
        }
        // As in mu*N - p*mu*N: not an outflow but a smaller inflow.
        Term net = Term.sum(terms);
        if (net.coefficient() < 0 || terms.stream().noneMatch(term -> term.coefficient() > 0) || value(net) < 0) {
            String name = dynamics.compartment(compartment).name();
            refusal = refusal.or(() -> Optional.of(Diagnostic.error(
                    place(compartment),
                    "the term " + Printer.print(unsafe.get().negated().toExpr()) + " takes from " + name + " even when "
                            + name + " is empty, so it is no flow",
                    "make the term proportional to " + name + ", or write the model with flows")));
        } else if (net.coefficient() != 0) {
            inflows.add(new Entry(compartment, net));
        }
    }

    /** Joins an outflow to inflows that make up all of it or, failing that, a share of it. */
    private boolean connect(Entry outflow, List<Entry> outflows, List<Entry> inflows, boolean whole) {
        Term out = outflow.term();
        List<Entry> candidates = inflows.stream()
                .filter(inflow -> inflow.compartment() != outflow.compartment()
                        && inflow.term().contains(out))
                .toList();
        List<Entry> receivers = whole ? exactSplit(out, candidates) : shares(out, candidates);
        if (receivers.isEmpty()) {
            return false;
        }
        List<Integer> sources = new ArrayList<>(List.of(outflow.compartment()));
        outflows.stream().filter(other -> other.term().equals(out)).forEach(other -> sources.add(other.compartment()));
        outflows.removeIf(other -> other.term().equals(out));
        for (Entry receiver : receivers) {
            inflows.remove(receiver);
            add(sources, List.of(receiver.compartment()), receiver.term(), !whole);
        }
        if (!whole) {
            unpaired++;
            add(
                    sources,
                    List.of(),
                    Term.sum(Stream.concat(
                                    Stream.of(out),
                                    receivers.stream()
                                            .map(receiver -> receiver.term().negated()))
                            .toList()),
                    false);
        }
        return true;
    }

    private List<Entry> exactSplit(Term out, List<Entry> candidates) {
        int count = Math.min(candidates.size(), MOST_RECEIVERS);
        for (int subset = 1; subset < 1 << count; subset++) {
            int bits = subset;
            List<Entry> chosen = IntStream.range(0, count)
                    .filter(i -> (bits >> i & 1) == 1)
                    .mapToObj(candidates::get)
                    .toList();
            if (sumsToOne(out, chosen)) {
                return chosen;
            }
        }
        return count < candidates.size() && sumsToOne(out, candidates) ? candidates : List.of();
    }

    private static boolean sumsToOne(Term out, List<Entry> parts) {
        return IntStream.range(0, 2)
                .allMatch(round -> Math.abs(parts.stream()
                                        .mapToDouble(part -> Evaluator.value(
                                                part.term().over(out).toExpr(), slot -> Term.arbitrary(slot, round)))
                                        .sum()
                                - 1)
                        < ROUNDING);
    }

    private List<Entry> shares(Term out, List<Entry> candidates) {
        boolean bareRate = out.factorsWhere(factor -> dynamics.dependence(factor) != Dependence.STATE)
                .isEmpty();
        List<Entry> chosen = new ArrayList<>();
        double taken = 0;
        for (Entry candidate : candidates) {
            Term share = candidate.term().over(out);
            double size = Evaluator.value(share.toExpr(), values);
            if ((!bareRate || share.factors().isEmpty()) && size >= 0 && taken + size <= 1 + ROUNDING) {
                chosen.add(candidate);
                taken += size;
            }
        }
        return chosen;
    }

    /** An inflow with no source. In a compartment that nothing reads, a copy of another flow counts that flow. */
    private void arrive(Entry inflow, int first) {
        for (int i = first; i < flows.size() && !isRead(inflow.compartment()); i++) {
            if (sumsToOne(
                    inflow.term(), List.of(new Entry(0, Term.of(flows.get(i).rate()))))) {
                flows.set(i, flows.get(i).alsoInto(inflow.compartment()));
                return;
            }
        }
        unpaired++;
        add(List.of(), List.of(inflow.compartment()), inflow.term(), false);
    }

    private void add(List<Integer> from, List<Integer> to, Term rate, boolean partial) {
        Function<List<Integer>, List<Transition.Part>> parts =
                side -> side.stream().map(i -> new Transition.Part(i, 1)).toList();
        flows.add(new Transition(
                parts.apply(from),
                parts.apply(to),
                rate.toExpr(),
                Optional.empty(),
                partial,
                place(from.isEmpty() ? to.get(0) : from.get(0))));
    }

    private double value(Term term) {
        return Evaluator.value(
                new Term(
                                term.coefficient(),
                                term.factorsWhere(factor -> dynamics.dependence(factor) != Dependence.STATE))
                        .toExpr(),
                values);
    }

    private boolean isRead(int compartment) {
        return read.get(compartment + 1);
    }

    private Span place(int compartment) {
        return dynamics.variable(dynamics.derivatives().get(compartment)).at();
    }
}
