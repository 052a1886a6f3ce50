package org.sirworkbench.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Vanishing;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.EqualSums.Match;

/** Works out flows from {@code dX} equations by pairing each outflow with the inflows that share its factors. */
final class TermPairing {

    /** Shares may pass 1 by this much. */
    private static final double ROUNDING = 1e-9;

    /** The written flows, and then those of the equations. */
    final List<Transition> flows;

    /** The first outflow that would not stop at an empty source. */
    Optional<Diagnostic> refusal = Optional.empty();
    /** The number of terms that found no partner. */
    int unpaired;

    private final FlatModel flat;
    private final double[] values;
    private final BitSet read;
    private final EqualSums sums;
    private final Conservation conservation;
    private final List<Summand> sourceless = new ArrayList<>();

    /** The negative terms that would not stop at an empty compartment, without their sign. */
    private final List<Summand> debits = new ArrayList<>();

    /** A term of one compartment's equation, without its sign. */
    record Summand(int compartment, Term term) {
        Expr rate() {
            return term.toExpr();
        }
    }

    /**
     * @param values every cell at the start, to tell a share of an outflow from a multiple of it
     * @param read the cells that the equations read
     */
    TermPairing(FlatModel flat, boolean inline, double[] values, BitSet read, Conservation conservation) {
        this.flat = flat;
        this.values = values;
        this.read = read;
        this.conservation = conservation;
        sums = new EqualSums(flat);
        flows = new ArrayList<>(flat.writtenFlows());
        Map<Map<Expr, Integer>, List<Summand>> byState = new LinkedHashMap<>();
        for (int i = 0; i < flat.compartments().size(); i++) {
            if (!flat.hasFlows(i)) {
                Expr equation =
                        flat.definition(flat.own(flat.derivatives().get(i))).orElseThrow();
                for (Term term :
                        new TermSplitter(flat, inline, flat.compartments().get(i)).terms(equation)) {
                    byState.computeIfAbsent(term.factorsWhere(this::isState), key -> new ArrayList<>())
                            .add(new Summand(i, term));
                }
            }
        }
        byState.values().forEach(this::pair);
        debits.forEach(this::deduct);
        unpaired += new Arrivals(flat, flows, read, sums, conservation).join(sourceless);
    }

    /** Pairs terms that depend on the compartments in the same way. */
    private void pair(List<Summand> entries) {
        List<Summand> outflows = new ArrayList<>();
        List<Summand> inflows = new ArrayList<>();
        int first = debits.size();
        entries.stream()
                .collect(Collectors.groupingBy(Summand::compartment, LinkedHashMap::new, Collectors.toList()))
                .forEach((compartment, own) ->
                        sort(compartment, own.stream().map(Summand::term).toList(), outflows, inflows));

        // What is taken off one compartment's births is born into another.
        for (Summand debit : debits.subList(first, debits.size())) {
            sums.find(List.of(debit), Summand::rate, inflows, Summand::rate).stream()
                    .findFirst()
                    .ifPresent(match -> {
                        inflows.removeAll(match.right());
                        sourceless.addAll(match.right());
                    });
        }

        // Names settle what is left open, so that the order of lines does not.
        Comparator<Summand> byName = Comparator.comparing(
                entry -> flat.compartment(entry.compartment()).baseName());
        outflows.sort(Comparator.<Summand>comparingInt(
                        entry -> -entry.term().factors().size())
                .thenComparing(byName));
        inflows.sort(Comparator.<Summand, Boolean>comparing(entry -> !isRead(entry.compartment()))
                .thenComparing(byName));
        List<Summand> unmatched = new ArrayList<>();
        while (!outflows.isEmpty()) {
            Summand outflow = outflows.remove(0);
            if (!connect(outflow, outflows, inflows, true)) {
                unmatched.add(outflow);
            }
        }
        unmatched.stream()
                .map(Summand::compartment)
                .distinct()
                .toList()
                .forEach(source -> pool(source, unmatched, inflows));
        for (Summand outflow : unmatched) {
            if (!connect(outflow, outflows, inflows, false)) {
                unpaired++;
                add(List.of(outflow.compartment()), List.of(), outflow.term(), false);
            }
        }
        sourceless.addAll(inflows);
    }

    private void sort(int compartment, List<Term> terms, List<Summand> outflows, List<Summand> inflows) {
        Vanishing stops = new Vanishing(flat, other -> other == compartment);
        if (terms.stream()
                .noneMatch(term -> term.coefficient() < 0 && !stops.test(term.toExpr()) && !isDelayed(term))) {
            Map<List<Object>, List<Term>> alike = terms.stream()
                    .collect(Collectors.groupingBy(
                            term -> List.of(term.coefficient() < 0, term.factors()),
                            LinkedHashMap::new,
                            Collectors.toList()));
            alike.values().stream().map(Term::sum).forEach(term -> {
                if (term.coefficient() < 0) {
                    outflows.add(new Summand(compartment, term.negated()));
                } else {
                    inflows.add(new Summand(compartment, term));
                }
            });
            return;
        }
        // As in mu*N - p*mu*N: not an outflow but a smaller inflow.
        Term net = Term.sum(terms);
        if (net.coefficient() < 0 || terms.stream().noneMatch(term -> term.coefficient() > 0) || value(net) < 0) {
            debits.add(new Summand(compartment, net.negated()));
        } else if (net.coefficient() != 0) {
            inflows.add(new Summand(compartment, net));
        }
    }

    /** Those who leave after a delay came that long ago, so the term need not read their compartment. */
    private boolean isDelayed(Term term) {
        List<Dynamics.Lag> lags = flat.dynamics().lags();
        return !lags.isEmpty()
                && lags.stream().mapToInt(lag -> lag.cell().index()).anyMatch(flat.reads(List.of(term.toExpr()))::get);
    }

    /** As in {@code mu*N - p*mu*I}: part of a population gives fewer births. Any other such term is no flow. */
    private void deduct(Summand debit) {
        int compartment = debit.compartment();
        Optional<Summand> births = sourceless.stream()
                .filter(inflow -> inflow.compartment() == compartment && isPartOf(debit.term(), inflow.term()))
                .findFirst();
        if (births.isPresent()) {
            Term fewer = Term.sum(List.of(births.get().term(), debit.term().negated()));
            sourceless.set(sourceless.indexOf(births.get()), new Summand(compartment, fewer));
        } else if (refusal.isEmpty()) {
            String name = flat.compartment(compartment).name();
            refusal = Optional.of(Diagnostic.error(
                    Code.NOT_FLOWS,
                    place(flat, compartment),
                    "the term " + Printer.print(debit.rate()) + " takes from " + name + " even when " + name
                            + " is empty, so it is no flow",
                    "make the term proportional to " + name + ", or write the model with flows"));
        }
    }

    /** Whether a term is a rate times a population, and another is a share of that rate times one compartment. */
    private boolean isPartOf(Term part, Term whole) {
        Map<Expr, Integer> member = part.factorsWhere(this::isState);
        Map<Expr, Integer> population = whole.factorsWhere(this::isState);
        Term rate = new Term(1, whole.factorsWhere(factor -> !isState(factor)));
        double share = value(part) / value(whole);
        return List.copyOf(member.values()).equals(List.of(1))
                && List.copyOf(population.values()).equals(List.of(1))
                && member.keySet().iterator().next() instanceof Expr.Slot slot
                && flat.variable(slot).kind() == Variable.Kind.COMPARTMENT
                && flat.reads(List.copyOf(population.keySet())).get(slot.index())
                && part.contains(rate)
                && !(share > 1 + ROUNDING);
    }

    private boolean isState(Expr factor) {
        return flat.dependence(factor) == Dependence.STATE;
    }

    /** Joins an outflow to inflows that make up all of it or, failing that, a share of it. */
    private boolean connect(Summand outflow, List<Summand> outflows, List<Summand> inflows, boolean whole) {
        Term out = outflow.term();
        List<Summand> candidates = inflows.stream()
                .filter(inflow -> inflow.compartment() != outflow.compartment()
                        && inflow.term().contains(out))
                .toList();
        List<Summand> receivers = whole ? exactSplit(outflow, candidates) : shares(out, candidates);
        if (receivers.isEmpty()) {
            return false;
        }
        List<Integer> sources = new ArrayList<>(List.of(outflow.compartment()));
        outflows.stream().filter(other -> other.term().equals(out)).forEach(other -> sources.add(other.compartment()));
        outflows.removeIf(other -> other.term().equals(out));
        for (Summand receiver : receivers) {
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

    private List<Summand> exactSplit(Summand outflow, List<Summand> candidates) {
        if (candidates.size() == 1 && candidates.get(0).term().equals(outflow.term())) {
            return candidates;
        }
        return sums.find(List.of(outflow), Summand::rate, candidates, Summand::rate).stream()
                .map(Match::right)
                .max(likeliest(outflow.compartment()))
                .orElse(List.of());
    }

    /**
     * People go to compartments that are read, rather than to tallies, and stay within a conserved sum. Failing that
     * the finest split is taken, of which the others are totals.
     */
    private Comparator<List<Summand>> likeliest(int source) {
        return Comparator.<List<Summand>, Boolean>comparing(receivers -> receivers.stream()
                        .anyMatch(entry ->
                                isRead(entry.compartment()) && conservation.together(source, entry.compartment())))
                .thenComparing(receivers -> receivers.stream().anyMatch(entry -> isRead(entry.compartment())))
                .thenComparing(receivers ->
                        receivers.stream().allMatch(entry -> conservation.together(source, entry.compartment())))
                .thenComparing(List::size)
                .thenComparing(receivers -> isRead(receivers.get(0).compartment())
                        ? 0
                        : -receivers.get(0).compartment());
    }

    /**
     * Joins several terms of a source to inflows that equal them only in sum, because they are bracketed in another
     * way. Each inflow then gives the rate of its flow.
     */
    private void pool(int source, List<Summand> outflows, List<Summand> inflows) {
        while (true) {
            List<Summand> own = Stream.concat(outflows.stream(), inflows.stream())
                    .filter(entry -> entry.compartment() == source)
                    .toList();
            List<Summand> others = inflows.stream()
                    .filter(entry -> entry.compartment() != source)
                    .toList();
            Optional<Match<Summand, Summand>> match = sums
                    .find(
                            own,
                            entry -> (outflows.contains(entry)
                                            ? entry.term()
                                            : entry.term().negated())
                                    .toExpr(),
                            others,
                            Summand::rate)
                    .stream()
                    .filter(found -> found.left().stream().anyMatch(outflows::contains))
                    .findFirst();
            if (match.isEmpty()) {
                return;
            }
            for (Summand entry : match.get().left()) {
                (outflows.contains(entry) ? outflows : inflows).remove(entry);
            }
            for (Summand receiver : match.get().right()) {
                inflows.remove(receiver);
                add(List.of(source), List.of(receiver.compartment()), receiver.term(), false);
            }
        }
    }

    private List<Summand> shares(Term out, List<Summand> candidates) {
        boolean bareRate = out.factorsWhere(factor -> !isState(factor)).isEmpty();
        List<Summand> chosen = new ArrayList<>();
        double taken = 0;
        for (Summand candidate : candidates) {
            Term share = candidate.term().over(out);
            double size = Evaluator.value(share.toExpr(), values);
            if ((!bareRate || share.factors().isEmpty()) && size >= 0 && taken + size <= 1 + ROUNDING) {
                chosen.add(candidate);
                taken += size;
            }
        }
        return chosen;
    }

    private void add(List<Integer> from, List<Integer> to, Term rate, boolean partial) {
        flows.add(flow(flat, from, to, rate, partial));
    }

    static Transition flow(FlatModel flat, List<Integer> from, List<Integer> to, Term rate, boolean partial) {
        Function<List<Integer>, List<Transition.Part>> parts =
                side -> side.stream().map(i -> new Transition.Part(i, 1)).toList();
        return new Transition(
                parts.apply(from),
                parts.apply(to),
                rate.toExpr(),
                Optional.empty(),
                partial,
                place(flat, from.isEmpty() ? to.get(0) : from.get(0)));
    }

    private double value(Term term) {
        return Evaluator.value(
                new Term(term.coefficient(), term.factorsWhere(factor -> !isState(factor))).toExpr(), values);
    }

    private boolean isRead(int compartment) {
        return read.get(StateLayout.cell(compartment));
    }

    private static Span place(FlatModel flat, int compartment) {
        return flat.variable(flat.derivatives().get(compartment)).at();
    }
}
