package org.sirworkbench.flat.lower;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.FlatParts;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioChecks;
import org.sirworkbench.time.Calendar;

/** Makes the flat form of a scenario, pass by pass, collecting the faults of all passes. */
public final class Flattener {
    private static final String COUNTED = "counted ";

    final List<Expr> watched = new ArrayList<>();
    final List<Slot> tallies = new ArrayList<>();
    final Variables variables = new Variables();
    final Shapes shapes;
    final ModelExpansion expansion;

    private final Model model;
    private final Diagnostics found;
    private final Expander expander;

    private final Map<Integer, Stages.Size> stages;

    private Flattener(Model model, ToDoubleFunction<Expr> dates, Map<Integer, Stages.Size> stages, Diagnostics found) {
        this.stages = stages;
        this.model = model;
        this.found = found;
        shapes = new Shapes(model, found);
        expander = new Expander(shapes, variables, dates, found);
        expansion = new ModelExpansion(model, shapes, variables, expander, found);
    }

    /** Finds the faults that show without values: in indices, labels and circles. */
    public static void check(Model model, Diagnostics found) {
        Flattener flattener = new Flattener(model, date -> 0, Map.of(), found);
        flattener.variables.undated = true;
        flattener.expandModel(List.of(), model.defaults(), List.of(), false);
        flattener.definitionsInOrder();
    }

    public static FlatModel flatten(Scenario scenario, Diagnostics found) {
        // A line such as dow = t % 7 is a definition after all, if the scenario reads it.
        Set<Name> read = scenario.expressions().stream()
                .flatMap(expr -> expr.find(Name.class).stream())
                .map(name -> Expr.name(name.name()))
                .collect(Collectors.toSet());
        scenario.model().faults().stream()
                .filter(fault -> fault.code() != Code.UNUSED
                        || scenario.model().definitions().stream()
                                .noneMatch(
                                        line -> line.at().equals(fault.at()) && read.contains(Expr.name(line.name()))))
                .forEach(found::add);
        ScenarioChecks.run(scenario, found);
        scenario.model().doubts().forEach(found::add);
        ToDoubleFunction<Expr> dates =
                date -> date instanceof Expr.Day day ? DataTimes.of(day, scenario) : time((Text) date, scenario, found);
        FlatModel flat = new Flattener(scenario.model(), dates, Map.of(), found).expandScenario(scenario);
        if (!flat.dynamics().erlangStays().isEmpty()) {
            // The number of stages is a formula, which only a flat model can work out.
            flat = new Flattener(scenario.model(), dates, Stages.sizes(flat, scenario.stageRoom()), found)
                    .expandScenario(scenario);
        }
        DynamicsChecks.run(scenario, flat, found);
        found.throwErrors();
        ValueChecks.run(scenario, flat, found);
        found.throwErrors();
        return flat;
    }

    private void expandModel(
            List<Expr> more, Map<String, Equation> params, List<Intervention> interventions, boolean stochastic) {
        int faults = found.errorCount();
        shapes.learn(Stream.concat(ModelExpansion.expressions(model).stream(), more.stream())
                .toList());
        expansion.deriveShapes();
        params.values().forEach(setting -> shapes.learnFromValue(setting.target(), setting.value()));
        more.forEach(expr -> expr.find(Name.class)
                .forEach(name -> name.fallback()
                        .filter(value -> !model.allNames().contains(name.name()) && !params.containsKey(name.name()))
                        .ifPresent(value -> shapes.learnFromValue(name, value))));
        shapes.finish();
        if (found.errorCount() > faults) {
            found.throwErrors();
        }
        variables.tables = FixedTables.of(model, params, interventions, shapes, stochastic || variables.undated);
        expansion.declare(stages);
        params.forEach((name, setting) -> variables.declare(name, Variable.Kind.PARAMETER, shapes, setting.at()));
        model.parameters().forEach((name, use) -> {
            if (!name.equals("pi")) {
                variables.declare(name, Variable.Kind.PARAMETER, shapes, use.at());
            }
        });
        if (stochastic && !model.next().isEmpty()) {
            variables.drawing = Optional.of(variables.hidden("drawing", Variable.Kind.REGISTER, Num.ZERO, Span.NONE));
        }
        expansion.expand();
    }

    private FlatModel expandScenario(Scenario scenario) {
        Map<String, Equation> params = scenario.params();
        expander.functions = scenario.functions();
        NamedMoves.announce(scenario, shapes);
        boolean stochastic = scenario.chance().isPresent();
        expandModel(scenario.expressions(), params, scenario.interventions(), stochastic);
        Optional<Slot> total = implicitTotal(scenario);
        params.values().forEach(this::setParameter);
        StructureChecks.run(scenario, variables, found);
        StartingValues start = new StartingValues(scenario, expansion.compartments, variables, expander);
        Slot acting = variables.hidden("interventions", Variable.Kind.REGISTER, Num.ONE, Span.NONE);
        NamedMoves moves = new NamedMoves(scenario, variables, shapes, found);
        InterventionLayers layers = new InterventionLayers(variables, shapes, expander, moves, acting, found);
        layers.add(scenario.interventions(), scenario.time());
        watch(scenario.watched(), scenario.counted());
        Stays stays = expansion.stays;
        stays.stages.start(scenario, start, found);
        finishRates(layers);
        Map<String, Slot> cells = Totals.columns(variables, shapes);
        List<Event.Assignment> definitions = definitionsInOrder();
        found.throwErrors();
        Map<Slot, Expr> pasts = variables.delays.starts();
        List<Event.Assignment> starting = new TopologicalSort(
                        variables.all, variable -> startFormula(variable, layers, pasts), found)
                .order(variable ->
                        variable.kind() == Variable.Kind.START || variable.kind() == Variable.Kind.COMPARTMENT);
        found.throwErrors();
        Map<String, List<Slot>> named = new LinkedHashMap<>();
        variables.named.forEach((name, slots) -> named.put(name, List.copyOf(slots.values())));
        List<Slot> counted = scenario.counted().stream()
                .flatMap(name -> named.get(name).stream())
                .map(moves::rateOf)
                .toList();
        return new FlatModel(new FlatParts(
                new FlatParts.Symbols(
                        List.copyOf(variables.all),
                        Collections.unmodifiableMap(named),
                        Collections.unmodifiableMap(cells)),
                new FlatParts.Rates(
                        List.copyOf(definitions),
                        List.copyOf(expansion.derivatives),
                        List.copyOf(expansion.flows),
                        counted,
                        watched.stream().map(stays.stages::read).toList(),
                        List.copyOf(tallies)),
                new FlatParts.Start(
                        List.copyOf(starting),
                        List.copyOf(start.overrides),
                        List.copyOf(start.given),
                        scenario.normalized(),
                        total.map(slot -> layers.own.getOrDefault(slot, slot)),
                        List.copyOf(variables.requirements)),
                new FlatParts.Changes(
                        layers.events.stream().map(stays.stages::read).toList(),
                        List.copyOf(layers.periods),
                        List.copyOf(variables.times),
                        Collections.unmodifiableMap(layers.own),
                        acting),
                new FlatParts.Hints(
                        model.compartments(),
                        model.infected(),
                        model.hosts(),
                        Collections.unmodifiableMap(start.diseaseFree),
                        Collections.unmodifiableMap(start.unforced),
                        model.at()),
                new FlatParts.Setup(scenario.time(), scenario.solver(), scenario.chance(), scenario.at()),
                dynamics()));
    }

    /** Stays, delays and steps are read through the interventions that lie over their formulas. */
    private void finishRates(InterventionLayers layers) {
        boolean discrete = !model.next().isEmpty();
        expansion.stays.lower(layers);
        variables.delays.finish(discrete, found);
        if (discrete) {
            // A step is read through its definitions too, which must have no circle.
            definitionsInOrder();
            found.throwErrors();
        }
        expansion.sumFlows();
    }

    private Dynamics dynamics() {
        Set<String> amounts = model.continuous().stream().map(Name::name).collect(Collectors.toSet());
        return new Dynamics(
                List.copyOf(expansion.next),
                IntStream.range(0, expansion.derivatives.size())
                        .filter(i -> amounts.contains(
                                variables.all.get(StateLayout.cell(i)).baseName()))
                        .boxed()
                        .toList(),
                variables.random.stream()
                        .map(term -> new RandomTerm(
                                term.cell(),
                                term.kind(),
                                term.arguments().stream()
                                        .map(expansion.stays.stages::read)
                                        .toList(),
                                term.drawn(),
                                term.at()))
                        .toList(),
                variables.drawing,
                List.copyOf(variables.delays.lags),
                List.copyOf(expansion.stays.fixed),
                List.copyOf(expansion.stays.stages.stays),
                List.copyOf(expansion.stays.invariants));
    }

    /** In a watched expression a named flow is a count, which whoever reads it puts into a cell of its own. */
    private void watch(List<Scenario.WatchedFormula> expressions, List<String> flows) {
        for (String flow : expressions.isEmpty() ? List.<String>of() : flows) {
            shapes.declare(COUNTED + flow, shapes.of(flow));
            variables.declare(COUNTED + flow, Variable.Kind.TALLY, shapes, Span.NONE);
            tallies.addAll(variables.cells(COUNTED + flow).values());
        }
        for (Scenario.WatchedFormula one : expressions) {
            Map<String, Group> indices = new LinkedHashMap<>();
            one.groups().forEach((dimension, label) -> indices.put(dimension, new Group(dimension, label)));
            watched.add(expander.expand(counting(one.expression(), flows), new Scope(indices, Optional.empty())));
        }
        flows.forEach(flow -> variables.named.remove(COUNTED + flow));
    }

    private static Expr counting(Expr expr, List<String> flows) {
        return expr instanceof Name name && flows.contains(name.name())
                ? name.renamed(COUNTED + name.name())
                : expr.map(part -> counting(part, flows));
    }

    private Optional<Slot> implicitTotal(Scenario scenario) {
        Optional<Name> use = Stream.concat(
                        Optional.ofNullable(model.names().read.get("N")).stream(),
                        scenario.expressions().stream().flatMap(expr -> expr.find(Name.class).stream()))
                .filter(name -> name.name().equals("N") && name.fallback().isEmpty())
                .findFirst();
        if (use.isEmpty()
                || scenario.params().containsKey("N")
                || model.names().computed.containsKey("N")
                || model.compartments().contains("N")) {
            return Optional.empty();
        }
        if (!model.strata().isEmpty()) {
            found.error(
                    Code.TOTAL,
                    use.get().at(),
                    "with strata, N must be defined: it could be one group's total or everyone's",
                    "add a definition such as N[age] = S[age] + I[age] + R[age], or N = sum(S) + sum(I) + sum(R)");
        }
        variables.declare("N", Variable.Kind.PARAMETER, shapes, use.get().at());
        Slot slot = variables.cells("N").values().iterator().next();
        variables.define(
                slot,
                Variable.Kind.START,
                Algebra.sum(expansion.compartments.stream()
                        .filter(cell -> !model.continuous()
                                .contains(Expr.name(variables.get(cell).baseName())))
                        .filter(cell -> !scenario.isTally(variables.get(cell).baseName()))
                        .toList()),
                use.get().at());
        return Optional.of(slot);
    }

    private void setParameter(Equation setting) {
        variables.cells(setting.name()).forEach((cell, slot) -> {
            if (variables.get(slot).kind() == Variable.Kind.PARAMETER) {
                Expr value = expander.value(
                        new Equation(setting.target(), withoutSelf(setting.value(), setting.name())), cell, false);
                OptionalDouble number = Evaluator.constant(value);
                variables.define(
                        slot,
                        number.isPresent() ? Variable.Kind.PARAMETER : Variable.Kind.DEFINITION,
                        number.isPresent() ? Expr.number(number.getAsDouble()) : value,
                        setting.at());
            }
        });
    }

    /** In {@code beta: steps(0: beta, …)} the second beta can only be the script's variable. */
    private static Expr withoutSelf(Expr value, String parameter) {
        return value instanceof Name name && name.name().equals(parameter)
                ? name.fallback().orElse(name)
                : value instanceof Grouped ? value : value.map(part -> withoutSelf(part, parameter));
    }

    private List<Event.Assignment> definitionsInOrder() {
        Predicate<Variable> defined = variable -> variable.kind() == Variable.Kind.DEFINITION;
        return new TopologicalSort(
                        variables.all,
                        variable -> Optional.of(variable).filter(defined).map(Variable::formula),
                        found)
                .order(defined);
    }

    /** Starting values and times are worked out before any intervention. */
    private static Optional<Expr> startFormula(Variable variable, InterventionLayers layers, Map<Slot, Expr> pasts) {
        return switch (variable.kind()) {
            case TIME, PARAMETER, REGISTER, TALLY -> Optional.empty();
            case RECALLED -> Optional.of(pasts.getOrDefault(variable.slot(), Num.ZERO));
            default ->
                Optional.of(
                        layers.own.containsKey(variable.slot()) ? layers.own.get(variable.slot()) : variable.formula());
        };
    }

    private static double time(Text date, Scenario scenario, Diagnostics found) {
        try {
            LocalDate day = Calendar.parse(date.text(), date.at());
            return scenario.calendar()
                    .orElseThrow(() -> Calendar.missing(day, date.at()))
                    .time(day);
        } catch (SirException e) {
            e.diagnostics().forEach(fault -> found.add(fault.orAt(date.at())));
            return 0;
        }
    }
}
