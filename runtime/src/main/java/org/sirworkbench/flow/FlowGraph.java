package org.sirworkbench.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.GenericPoint;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.linear.UnionFind;

/** All the flows of a scenario, written or worked out from its equations, and the populations that they join. */
public final class FlowGraph {
    private static final String WRITE_FLOWS = "write the model with flows, as in: flow S >> I, beta*S*I/N";

    private final FlatModel flat;
    private final BitSet read;
    private final Optional<Leak> leak;
    private final List<Transition> flows;
    private final Optional<Diagnostic> refusal;
    private final BitSet counters = new BitSet();
    private final List<List<Integer>> populations;

    private final int[] populationOf;

    /** One way to pair the terms, with what is wrong with it. */
    private record Attempt(TermPairing pairing, Optional<Leak> leak) {
        static final Comparator<Attempt> BEST_FIRST = Comparator.<Attempt, Boolean>comparing(
                        attempt -> attempt.pairing.refusal.isPresent())
                .thenComparing(attempt -> attempt.leak.filter(Leak::losesPeople).isPresent())
                .thenComparing(attempt -> attempt.leak.isPresent())
                .thenComparing(attempt -> attempt.pairing.refusal.isPresent() ? 0 : -joined(attempt.pairing))
                .thenComparing(attempt -> attempt.pairing.refusal.isPresent() ? 0 : attempt.pairing.unpaired);
    }

    public FlowGraph(FlatModel flat) {
        this.flat = flat;
        double[] values = flat.started(flat.defaults());
        flat.evaluate(values);
        read = flat.reads(flat.derivatives());
        Conservation conservation = new Conservation(flat, round -> new GenericPoint(flat, round)::value);
        Attempt best = attempt(false, values, conservation);
        if (best.pairing.unpaired > 0 || best.pairing.refusal.isPresent() || best.leak.isPresent()) {
            Attempt opened = attempt(true, values, conservation);
            best = Attempt.BEST_FIRST.compare(opened, best) < 0 ? opened : best;
        }
        flows = best.pairing.flows;
        leak = best.leak;
        refusal = best.pairing
                .refusal
                .or(() -> changedEquation(flat))
                .or(() -> leak.filter(Leak::losesPeople).map(FlowGraph::error));
        int size = flat.compartments().size();
        findCounters(size);
        populationOf = new int[size];
        populations = findPopulations();
    }

    /** Why the equations cannot be read as flows, if they cannot. */
    public Optional<Diagnostic> refusal() {
        return refusal;
    }

    /**
     * The flows.
     *
     * @param purpose what needs them, such as "R0", for the error if there is no safe pairing
     */
    public List<Transition> flows(String purpose) {
        return flows(purpose, refusal);
    }

    /** The flows as random events. Each must keep all that the equations keep, tallies included. */
    public List<Transition> events() {
        return flows("a stochastic run", refusal.or(() -> leak.map(FlowGraph::error)));
    }

    /** The warning that the equations keep a head count only because of these values, which events will not. */
    public Optional<Diagnostic> drift(double[] started) {
        int size = flat.compartments().size();
        double each =
                Math.max(1, Arrays.stream(flat.layout().compartmentsOf(started)).sum() / size);
        IntFunction<ToDoubleFunction<Expr>> points = round -> {
            double[] cells = started.clone();
            IntStream.range(0, size)
                    .map(StateLayout::cell)
                    .forEach(i -> cells[i] = each * GenericPoint.arbitrary(i, round));
            flat.evaluate(cells);
            return expr -> Evaluator.value(expr, cells);
        };
        try {
            ToDoubleFunction<Expr> point = points.apply(0);
            double least = Conservation.ROUNDING
                    * flows.stream().map(Transition::rate).mapToDouble(point).sum();
            return Leak.find(
                            flat,
                            flows,
                            read,
                            new Conservation(flat, points),
                            flow -> point.applyAsDouble(flow.rate()) > least)
                    .filter(Leak::losesPeople)
                    .map(found -> Diagnostic.warning(
                            Code.STOCHASTIC_DOUBT,
                            found.flow().at(),
                            "with these values " + found.message() + ", so that sum will drift in stochastic runs",
                            "if the same people leave one compartment and enter another, " + WRITE_FLOWS));
        } catch (SirException outsideItsDomain) {
            // A function of the script need not accept a state that no run reaches.
            return Optional.empty();
        }
    }

    private List<Transition> flows(String purpose, Optional<Diagnostic> fault) {
        if (fault.isPresent()) {
            Diagnostic why = fault.get();
            throw new SirException(
                    Code.NOT_FLOWS, why.at(), purpose + " needs flows, but " + why.message(), why.remedy());
        }
        return Collections.unmodifiableList(flows);
    }

    /** Whether a compartment only keeps a tally, such as cumulative cases, and holds no part of the population. */
    public boolean isCounter(int compartment) {
        return counters.get(compartment);
    }

    /** The sets of compartments that flows join, counters aside. */
    public List<List<Integer>> populations() {
        return populations;
    }

    /** The populations without the compartments that are amounts. */
    public List<List<Integer>> people() {
        return populations.stream()
                .map(members -> members.stream()
                        .filter(i -> !flat.dynamics().continuous().contains(i))
                        .toList())
                .filter(members -> !members.isEmpty())
                .toList();
    }

    /** The total of some compartments as a user would write it, with the stages of a stay as one. */
    public String sumOf(List<Integer> members) {
        return members.stream().map(i -> flat.compartment(i).name()).distinct().collect(Collectors.joining(" + "));
    }

    /** The place of a compartment's population in {@link #populations}; -1 for a counter. */
    public int populationOf(int compartment) {
        return populationOf[compartment];
    }

    private Attempt attempt(boolean inline, double[] values, Conservation conservation) {
        TermPairing pairing = new TermPairing(flat, inline, values, read, conservation);
        return new Attempt(pairing, Leak.find(flat, pairing.flows, read, conservation, flow -> true));
    }

    private static Diagnostic error(Leak leak) {
        return Diagnostic.error(Code.NOT_FLOWS, leak.flow().at(), leak.message(), WRITE_FLOWS);
    }

    private static long joined(TermPairing pairing) {
        return pairing.flows.stream()
                .filter(flow -> !flow.from().isEmpty() && !flow.to().isEmpty())
                .map(flow -> List.of(flow.from(), flow.to()))
                .distinct()
                .count();
    }

    private static Optional<Diagnostic> changedEquation(FlatModel flat) {
        return flat.derivatives().stream()
                .filter(slot -> !flat.own(slot).equals(slot))
                .findFirst()
                .map(slot -> Diagnostic.error(
                        Code.NOT_FLOWS,
                        flat.variable(slot).at(),
                        "an intervention changes the whole of " + slot.name(),
                        "change one of its parameters instead"));
    }

    private void findCounters(int size) {
        IntStream.range(0, size).filter(i -> !read.get(StateLayout.cell(i))).forEach(counters::set);

        for (Transition flow : flows) {
            flow.sources().forEach(counters::clear);

            // Those who leave must arrive somewhere: in a compartment that is read, else in the first one named.
            List<Integer> targets = flow.targets();
            if (!flow.sources().isEmpty()
                    && !targets.isEmpty()
                    && targets.stream().noneMatch(i -> read.get(StateLayout.cell(i)))) {
                counters.clear(targets.get(0));
            }
        }
        if (counters.cardinality() == size) {
            counters.clear();
        }
    }

    private List<List<Integer>> findPopulations() {
        UnionFind joined = new UnionFind(populationOf.length);
        for (Transition flow : flows) {
            List<Integer> members = flow.changes().stream()
                    .map(Transition.Part::compartment)
                    .filter(i -> !isCounter(i))
                    .toList();
            members.forEach(member -> joined.join(member, members.get(0)));
        }
        List<List<Integer>> found = List.copyOf(IntStream.range(0, populationOf.length)
                .filter(i -> !isCounter(i))
                .boxed()
                .collect(Collectors.groupingBy(joined::find, LinkedHashMap::new, Collectors.toUnmodifiableList()))
                .values());
        Arrays.fill(populationOf, -1);
        for (int p = 0; p < found.size(); p++) {
            for (int member : found.get(p)) {
                populationOf[member] = p;
            }
        }
        return found;
    }
}
