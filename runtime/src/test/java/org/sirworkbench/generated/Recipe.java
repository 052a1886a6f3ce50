package org.sirworkbench.generated;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.ModelBuilder;
import org.sirworkbench.model.ModelText;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.model.Stay;
import org.sirworkbench.time.TimeSpan;

/**
 * A generated model and scenario as plain lists, which laws rewrite and the reference solver reads.
 *
 * @param groups the labels of the one dimension; empty for a model without strata
 */
public record Recipe(
        List<String> groups,
        List<Equation> initial,
        List<Equation> params,
        List<Equation> definitions,
        List<Flow> flows,
        List<Equation> derivatives,
        List<String> outputs,
        List<Intervention> interventions,
        double end) {
    static final String DIMENSION = "group";

    /** The parameter by which every amount of people is multiplied. */
    static final String SIZE = "K";

    /** With these labels the dimension wraps round. */
    static final List<String> RING = List.of("north", "east", "south");

    /** The rows divide the run into this many parts. */
    public static final int ROWS = 8;

    public ScenarioBuilder scenario() {
        return scenario(ModelBuilder::derivative);
    }

    /** The same in discrete time, in which each derivative is the change in one step. */
    public ScenarioBuilder inSteps() {
        return scenario((model, target, change) -> model.next(target, target.plus(change)));
    }

    private interface Writing {
        void add(ModelBuilder model, Name target, Expr change);
    }

    private ScenarioBuilder scenario(Writing equation) {
        ModelBuilder model = Model.builder("");
        if (groups.equals(RING)) {
            model.ring(Expr.name(DIMENSION), groups);
        } else if (!groups.isEmpty()) {
            model.strata(Expr.name(DIMENSION), groups);
        }
        definitions.forEach(line -> model.define(line.target(), line.value()));
        flows.forEach(model::flow);
        derivatives.forEach(line -> equation.add(model, line.target(), line.value()));
        outputs.forEach(name -> model.output(Expr.name(name)));
        params.forEach(line -> model.param(Expr.name(line.name()), line.value()));
        initial.forEach(line -> model.initial(Expr.name(line.name()), line.value()));
        ScenarioBuilder scenario = Scenario.of(model.build()).time(TimeSpan.of(0, end, end / ROWS));
        interventions.forEach(scenario::intervention);
        return scenario;
    }

    public String script() {
        Scenario scenario = scenario().build();
        return Functions.SCRIPT + ModelText.of(scenario.model()) + ModelText.of(scenario);
    }

    /** The compartments, named flows and outputs. */
    public List<String> columns() {
        return Stream.of(compartments(), counted(), outputs)
                .flatMap(List::stream)
                .toList();
    }

    public List<String> compartments() {
        return initial.stream().map(Equation::name).toList();
    }

    List<String> counted() {
        Stream<Name> moves = interventions.stream()
                .flatMap(each -> each.actions().stream())
                .flatMap(action -> action instanceof Action.Move move ? move.name().stream() : Stream.empty());
        return Stream.concat(flows.stream().flatMap(flow -> flow.name().stream()), moves)
                .map(Name::name)
                .distinct()
                .toList();
    }

    /** Whether it has a delay, which no stochastic run takes. */
    boolean hasDelay() {
        return flows.stream()
                .anyMatch(flow -> !flow.rate().find(Expr.Delay.class).isEmpty());
    }

    boolean hasStay() {
        return flows.stream().anyMatch(flow -> flow.stay().isPresent());
    }

    double param(String name) {
        return params.stream()
                .filter(line -> line.name().equals(name))
                .mapToDouble(line -> ((Num) line.value()).value())
                .findFirst()
                .orElseThrow();
    }

    Recipe withParam(String name, double value) {
        List<Equation> changed = params.stream()
                .map(line -> line.name().equals(name) ? new Equation(line.target(), Expr.number(value)) : line)
                .toList();
        return new Recipe(groups, initial, changed, definitions, flows, derivatives, outputs, interventions, end);
    }

    Recipe withDefinitions(List<Equation> lines, List<String> shown) {
        return new Recipe(groups, initial, params, lines, flows, derivatives, shown, interventions, end);
    }

    Recipe withFlows(List<Flow> moves, List<Equation> rates) {
        return new Recipe(groups, initial, params, definitions, moves, rates, outputs, interventions, end);
    }

    Recipe withInterventions(List<Intervention> changes) {
        return new Recipe(groups, initial, params, definitions, flows, derivatives, outputs, changes, end);
    }

    /** Drops the definitions and parameters that nothing reads. */
    Recipe pruned() {
        Set<String> read = new HashSet<>(outputs);
        read.addAll(List.of(RandomModels.RATE, Recipe.SIZE));
        UnaryOperator<Expr> note = expr -> {
            expr.find(Name.class).forEach(name -> read.add(name.name()));
            return expr;
        };
        map(name -> name, note, note);
        interventions.forEach(
                each -> each.actions().forEach(action -> action.expressions().forEach(note::apply)));
        UnaryOperator<List<Equation>> kept = lines ->
                lines.stream().filter(line -> read.contains(line.name())).toList();
        Recipe smaller = new Recipe(
                groups,
                initial,
                kept.apply(params),
                kept.apply(definitions),
                flows,
                derivatives,
                outputs,
                interventions,
                end);
        return smaller.equals(this) ? this : smaller.pruned();
    }

    /** Rewrites the formulas of the model, and no name that is being set. */
    Recipe mapFormulas(UnaryOperator<Expr> change) {
        return withDefinitions(map(definitions, name -> name, change), outputs)
                .withFlows(
                        flows.stream()
                                .map(flow -> new Flow(
                                        flow.name(),
                                        flow.from(),
                                        flow.to(),
                                        flow.stay().isPresent() ? flow.rate() : change.apply(flow.rate()),
                                        flow.stay(),
                                        Span.NONE))
                                .toList(),
                        map(derivatives, name -> name, change));
    }

    /**
     * Rewrites everything.
     *
     * @param names for each name that is set
     * @param formulas for each formula, value and condition
     * @param times for each time or period of an intervention
     */
    Recipe map(UnaryOperator<Name> names, UnaryOperator<Expr> formulas, UnaryOperator<Expr> times) {
        UnaryOperator<List<Flow.Party>> side = parties -> parties.stream()
                .map(party -> new Flow.Party(party.count(), names.apply(party.compartment())))
                .toList();
        return new Recipe(
                groups,
                map(initial, names, formulas),
                map(params, names, formulas),
                map(definitions, names, formulas),
                flows.stream()
                        .map(flow -> new Flow(
                                flow.name().map(names),
                                side.apply(flow.from()),
                                side.apply(flow.to()),
                                formulas.apply(flow.rate()),
                                flow.stay()
                                        .map(stay ->
                                                new Stay(formulas.apply(stay.mean()), stay.stages(), stay.share())),
                                Span.NONE))
                        .toList(),
                map(derivatives, names, formulas),
                outputs.stream()
                        .map(name -> names.apply(Expr.name(name)).name())
                        .toList(),
                interventions.stream()
                        .map(each -> map(each, names, formulas, times))
                        .toList(),
                end);
    }

    private static List<Equation> map(List<Equation> lines, UnaryOperator<Name> names, UnaryOperator<Expr> formulas) {
        return lines.stream()
                .map(line -> new Equation(names.apply(line.target()), formulas.apply(line.value())))
                .toList();
    }

    private static Intervention map(
            Intervention each, UnaryOperator<Name> names, UnaryOperator<Expr> formulas, UnaryOperator<Expr> times) {
        List<Action> actions = each.actions().stream()
                .<Action>map(action -> action instanceof Action.Move move
                        ? new Action.Move(
                                move.name().map(names),
                                move.from().map(names),
                                move.to().map(names),
                                formulas.apply(move.amount()),
                                Span.NONE)
                        : map((Action.Change) action, names, formulas))
                .toList();
        return acting(each, actions, times, formulas);
    }

    /** An intervention of the same kind with other actions. */
    static Intervention acting(
            Intervention each, List<Action> actions, UnaryOperator<Expr> times, UnaryOperator<Expr> formulas) {
        if (each instanceof Intervention.During during) {
            return new Intervention.During(
                    times.apply(during.from()),
                    during.to().map(times),
                    during.every().map(times),
                    actions,
                    Span.NONE);
        } else if (each instanceof Intervention.Every every) {
            return new Intervention.Every(
                    times.apply(every.period()), every.from().map(times), actions, Span.NONE);
        }
        return each instanceof Intervention.At at
                ? new Intervention.At(times.apply(at.time()), actions, Span.NONE)
                : new Intervention.When(formulas.apply(each.timing().get(0)), actions, Span.NONE);
    }

    private static Action map(Action.Change change, UnaryOperator<Name> names, UnaryOperator<Expr> formulas) {
        return new Action.Change(names.apply(change.target()), change.operator(), formulas.apply(change.value()));
    }
}
