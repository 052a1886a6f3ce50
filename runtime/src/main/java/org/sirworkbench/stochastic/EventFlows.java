package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.FlatParts;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;

/** The flows of a scenario, sorted into those that move people at random and those that amounts follow smoothly. */
final class EventFlows {
    final List<Transition> events = new ArrayList<>();
    final List<Transition> smooth = new ArrayList<>();

    /** Where the events come from. Empty in discrete time, which has no flows. */
    final Optional<FlowGraph> graph;

    private final FlatModel flat;
    private final BitSet amounts = new BitSet();
    private final BitSet endsStay = new BitSet();

    /** For each written flow that is an event, its place among them. */
    private final int[] places;

    EventFlows(FlatModel flat, FlowGraph whole) {
        this.flat = flat;
        flat.dynamics().continuous().forEach(amounts::set);
        BitSet exits = new BitSet();
        flat.dynamics().fixedStays().forEach(stay -> stay.exits().forEach(exit -> exits.set(exit.flow())));
        graph = flat.dynamics().isDiscrete() ? Optional.empty() : Optional.of(ofPeople(whole));
        List<Transition> paired = graph.map(FlowGraph::events).orElse(List.of());
        places = new int[paired.size()];
        for (int flow = 0; flow < paired.size(); flow++) {
            List<Transition.Part> changes = paired.get(flow).changes();
            boolean isSmooth = !exits.get(flow)
                    && !changes.isEmpty()
                    && changes.stream().allMatch(part -> isAmount(part.compartment()));
            places[flow] = events.size();
            endsStay.set(events.size(), exits.get(flow));
            (isSmooth ? smooth : events).add(paired.get(flow));
        }
        if (graph.isPresent() && whole.refusal().isEmpty()) {
            // These move nothing, for their amounts have equations, but infections are counted by them.
            whole.flows("").stream().filter(this::feedsEquationsAlone).forEach(smooth::add);
        }
    }

    boolean isAmount(int compartment) {
        return amounts.get(compartment);
    }

    /** The place among the events of a flow that ends a fixed stay. */
    int place(Dynamics.StayExit exit) {
        return places[exit.flow()];
    }

    /**
     * What an event changes. An amount follows its equation instead, except that the end of a fixed stay has no rate.
     */
    List<Transition.Part> jumps(int event) {

        return events.get(event).changes().stream()
                .filter(part -> endsStay.get(event) || !isAmount(part.compartment()))
                .toList();
    }

    /**
     * Warns of each equation that has become random events although it looks like that of an amount.
     *
     * @param highest the highest value of each compartment, by the equations
     */
    List<Diagnostic> unlikelyPeople(double[] highest) {
        BitSet joined = new BitSet();
        BitSet fed = new BitSet();
        BitSet drained = new BitSet();
        for (Transition flow : events) {
            List<Transition.Part> changes = flow.changes();
            changes.forEach(part -> (changes.size() > 1 ? joined : fed).set(part.compartment()));
            flow.sources().forEach(drained::set);
        }
        Map<String, Diagnostic> found = new LinkedHashMap<>();
        for (int i : fed.stream().filter(i -> !flat.hasFlows(i) && !isAmount(i)).toArray()) {
            BitSet read = flat.reads(List.of(flat.derivatives().get(i)));
            boolean total = !drained.get(i) && !read.get(StateLayout.cell(i));
            boolean shaken = flat.dynamics().random().stream()
                    .anyMatch(term -> term.kind() == Randomness.WHITE_NOISE
                            && read.get(term.cell().index()));
            boolean fraction = highest[i] > 0 && highest[i] < 1;
            String name = flat.compartment(i).baseName();
            if (total || (!joined.get(i) && (shaken || fraction))) {
                found.putIfAbsent(
                        name,
                        Diagnostic.warning(
                                Code.STOCHASTIC_DOUBT,
                                flat.variable(flat.derivatives().get(i)).at(),
                                "in a stochastic run " + name + " is a count of people, who "
                                        + (total ? "arrive" : "come and go") + " one by one at random",
                                "if it is an amount, such as a cost or a share, add to the model: continuous " + name
                                        + "\nif it is a count, write it with flows, as in: flow none >> " + name
                                        + ", rate"));
            }
        }
        return List.copyOf(found.values());
    }

    /**
     * Pairs the terms with the equations of amounts left out, and with gamma noise as a factor that cannot be opened.
     */
    private FlowGraph ofPeople(FlowGraph whole) {
        List<Variable> changed = new ArrayList<>();
        amounts.stream()
                .filter(i -> !flat.hasFlows(i))
                .mapToObj(i -> flat.variable(flat.derivatives().get(i)))
                .forEach(rate -> changed.add(rate.as(Variable.Kind.DEFINITION, Expr.Num.ZERO, rate.at())));
        flat.dynamics().random().stream()
                .filter(term -> term.kind() == Randomness.NOISE)
                .forEach(term ->
                        changed.add(flat.variable(term.cell()).as(Variable.Kind.PARAMETER, Expr.Num.ONE, term.at())));
        return changed.isEmpty() ? whole : new FlowGraph(redefined(flat, changed));
    }

    private boolean feedsEquationsAlone(Transition flow) {
        List<Integer> ends = amounts.isEmpty() ? List.of() : flow.targets().isEmpty() ? flow.sources() : flow.targets();
        return !ends.isEmpty() && ends.stream().allMatch(i -> isAmount(i) && !flat.hasFlows(i));
    }

    /** The same model with some definitions replaced by other formulas, or by cells of another kind. */
    static FlatModel redefined(FlatModel flat, List<Variable> changed) {
        List<Variable> variables = new ArrayList<>(flat.variables());
        changed.forEach(variable -> variables.set(variable.slot().index(), variable));
        List<Event.Assignment> definitions = flat.definitions().stream()
                .map(line -> variables.get(line.target().index()))
                .filter(variable -> variable.kind() == Variable.Kind.DEFINITION)
                .map(variable -> new Event.Assignment(variable.slot(), variable.formula()))
                .toList();
        FlatParts parts = flat.parts();
        FlatParts.Rates rates = parts.rates();
        Map<Slot, Slot> own = new LinkedHashMap<>(parts.changes().own());
        changed.forEach(variable -> own.remove(variable.slot()));
        FlatParts.Changes changes = parts.changes();
        return new FlatModel(new FlatParts(
                new FlatParts.Symbols(
                        variables, parts.symbols().named(), parts.symbols().columns()),
                new FlatParts.Rates(
                        definitions,
                        rates.derivatives(),
                        rates.flows(),
                        rates.counted(),
                        rates.watched(),
                        rates.tallies()),
                parts.start(),
                new FlatParts.Changes(changes.events(), changes.periods(), changes.times(), own, changes.acting()),
                parts.hints(),
                parts.setup(),
                parts.dynamics()));
    }
}
