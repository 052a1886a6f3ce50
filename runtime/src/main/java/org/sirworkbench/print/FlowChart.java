package org.sirworkbench.print;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.model.Stay;
import org.sirworkbench.time.TimeSpan;

/** A model's flows between whole compartments, in the terms it was written in. For display. */
public final class FlowChart {
    private static final double ANY_SHARE = 0.3;

    /**
     * All that goes from one compartment to another. An empty name is outside the population.
     *
     * @param tally whether it only adds to a counter
     * @param groups the two ends as written, if it moves people between the groups of one compartment; else empty
     */
    public record Arrow(String from, String to, Expr rate, Optional<Stay> stay, boolean tally, List<Name> groups) {}

    /** A flow that ends a stay has an arrow of its own, and so has each way between groups. */
    private record Ends(String from, String to, Optional<Stay> stay, List<Name> groups) {}

    private final Map<Ends, Set<Expr>> rates = new LinkedHashMap<>();

    private FlowChart() {}

    public static List<Arrow> of(Model model) {
        FlatModel flat = anyScenario(model).flat();
        FlowGraph graph = new FlowGraph(flat);
        FlowChart chart = new FlowChart();
        PartialTotals totals = new PartialTotals(model);
        model.flows()
                .forEach(flow -> chart.add(
                        net(flow.from(), flow.to()),
                        net(flow.to(), flow.from()),
                        totals.spelledOut(flow.rate(), flow.ends()),
                        flow.stay(),
                        flow.ends()));
        List<Transition> flows = graph.flows("a diagram");
        Function<List<Integer>, List<String>> names =
                side -> side.stream().map(i -> flat.compartment(i).baseName()).toList();
        for (int f = 0; f < flows.size(); f++) {
            Transition flow = flows.get(f);
            boolean written = f < flat.writtenFlows().size();
            List<Integer> targets = flow.targets().stream()
                    .filter(i -> !written || !flat.hasFlows(i))
                    .toList();
            if (!written || !targets.isEmpty()) {
                chart.add(
                        names.apply(flow.sources()),
                        names.apply(targets),
                        asWritten(flow.rate(), flat),
                        Optional.empty(),
                        List.of());
            }
        }
        return chart.rates.entrySet().stream()
                .map(entry -> new Arrow(
                        entry.getKey().from,
                        entry.getKey().to,
                        entry.getValue().stream().reduce(Expr::plus).orElseThrow(),
                        entry.getKey().stay,
                        !entry.getKey().to.isEmpty()
                                && graph.isCounter(
                                        flat.compartmentsOf(entry.getKey().to).get(0)),
                        entry.getKey().groups))
                .toList();
    }

    private void add(List<String> from, List<String> to, Expr rate, Optional<Stay> stay, List<Name> written) {
        for (String source : from.isEmpty() ? List.of("") : from) {
            for (String target : to.isEmpty() ? List.of("") : to) {
                rates.computeIfAbsent(
                                new Ends(
                                        source,
                                        target,
                                        stay,
                                        source.equals(target) && written.size() == 2 ? written : List.of()),
                                key -> new LinkedHashSet<>())
                        .add(rate);
            }
        }
    }

    /** The compartments that one side has more of than the other. */
    private static List<String> net(List<Flow.Party> side, List<Flow.Party> other) {
        return side.stream()
                .filter(party -> other.stream()
                        .noneMatch(rival ->
                                rival.compartment().equals(party.compartment()) && rival.count() >= party.count()))
                .map(party -> party.compartment().name())
                .toList();
    }

    private static Expr asWritten(Expr expr, FlatModel flat) {
        return expr instanceof Slot slot ? flat.variable(slot).origin() : expr.map(part -> asWritten(part, flat));
    }

    /** Flows are worked out on a scenario, so what the model leaves open gets a value of no importance. */
    private static Scenario anyScenario(Model model) {
        ScenarioBuilder builder = Scenario.of(model).time(new TimeSpan(0, 1, 1, Optional.empty(), Span.NONE));
        model.parameters().keySet().stream()
                .filter(name -> !name.equals("pi"))
                .filter(name -> !model.defaults().containsKey(name)
                        || model.defaults().get(name).value() instanceof Schedule)
                .forEach(name -> builder.param(name, anyValue(name, model)));
        model.compartments().forEach(name -> builder.initial(name, 1));
        return builder.build();
    }

    /** Stages and lags may have to be whole, and shares to sum to 1. */
    private static double anyValue(String parameter, Model model) {
        Predicate<Expr> reads = formula -> formula.find(Expr.Name.class).stream()
                .anyMatch(name -> name.name().equals(parameter)
                        || model.parametersBehind(name.name()).contains(parameter));
        for (Flow flow : model.flows()) {
            if (flow.stay().flatMap(Stay::stages).filter(reads).isPresent()) {
                return 1;
            } else if (flow.stay().map(Stay::share).filter(reads).isPresent()) {
                return 1.0
                        / model.flows().stream()
                                .filter(other ->
                                        other.stay().isPresent() && other.from().equals(flow.from()))
                                .count();
            }
        }
        return model.next().isEmpty() ? ANY_SHARE : 1;
    }
}
