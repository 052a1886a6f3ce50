package org.sirworkbench.print;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.time.TimeSpan;

/** A model's flows between whole compartments, in the terms it was written in. For display. */
public final class FlowChart {
    private static final double ANY_SHARE = 0.3;

    /**
     * All that goes from one compartment to another. An empty name is outside the population.
     *
     * @param tally whether it only adds to a counter
     */
    public record Arrow(String from, String to, Expr rate, boolean tally) {}

    private final Map<List<String>, Set<Expr>> rates = new LinkedHashMap<>();

    private FlowChart() {}

    public static List<Arrow> of(Model model) {
        FlatModel flat = anyScenario(model).flat();
        FlowGraph graph = new FlowGraph(flat);
        FlowChart chart = new FlowChart();
        model.flows().forEach(flow -> chart.add(net(flow.from(), flow.to()), net(flow.to(), flow.from()), flow.rate()));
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
                chart.add(names.apply(flow.sources()), names.apply(targets), asWritten(flow.rate(), flat));
            }
        }
        return chart.rates.entrySet().stream()
                .map(entry -> new Arrow(
                        entry.getKey().get(0),
                        entry.getKey().get(1),
                        entry.getValue().stream().reduce(Expr::plus).orElseThrow(),
                        !entry.getKey().get(1).isEmpty()
                                && graph.isCounter(
                                        flat.firstCell(entry.getKey().get(1)).index() - 1)))
                .toList();
    }

    private void add(List<String> from, List<String> to, Expr rate) {
        for (String source : from.isEmpty() ? List.of("") : from) {
            for (String target : to.isEmpty() ? List.of("") : to) {
                rates.computeIfAbsent(List.of(source, target), key -> new LinkedHashSet<>())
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
                .forEach(name -> builder.param(name, ANY_SHARE));
        model.compartments().forEach(name -> builder.initial(name, 1));
        return builder.build();
    }
}
