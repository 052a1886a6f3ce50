package org.sirworkbench.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.ModelBuilder.Line;
import org.sirworkbench.transfer.SettingsTransfer;

/**
 * Scenarios as bytes, for another process of the same build, which checks and lowers them again. It is no format to
 * store work in.
 */
public abstract class ScenarioFormat extends SettingsTransfer {
    protected ScenarioFormat(DataInput in, DataOutput out) {
        super(in, out);
    }

    /** Throws if the scenario calls a function of the script. */
    protected final Scenario scenario(Scenario value) {
        ScenarioBuilder read = lines(value);
        return value == null ? read.build() : value;
    }

    /** The same for one whose flat model is moved apart, so that it is not lowered again. */
    protected final Scenario scenario(Scenario value, FlatModel flat) {
        ScenarioBuilder read = lines(value);
        read.stageRoom = whole(get(value, Scenario::stageRoom));
        read.watched.addAll(list(
                get(value, Scenario::watched),
                one -> new Scenario.WatchedFormula(
                        expr(get(one, Scenario.WatchedFormula::expression)),
                        map(get(one, Scenario.WatchedFormula::groups), this::string, this::string))));
        return value == null ? new Scenario(read, flat) : value;
    }

    private ScenarioBuilder lines(Scenario value) {
        ScenarioBuilder from = get(value, Scenario::settings);
        ScenarioBuilder to = new ScenarioBuilder(shared(get(value, Scenario::model), this::model));
        to.name = string(get(value, Scenario::name));
        to.at = span(get(value, Scenario::at));
        to.params.putAll(settings(get(from, it -> it.params)));
        to.initial.putAll(settings(get(from, it -> it.initial)));
        to.labels.putAll(settings(get(from, it -> it.labels)));
        to.sliders.putAll(map(get(from, it -> it.sliders), this::string, this::slider));
        to.interventions.addAll(list(get(from, it -> it.interventions), this::intervention));
        to.time = optional(get(from, it -> it.time), this::time);
        to.stageShares.putAll(map(get(from, it -> it.stageShares), this::string, this::reals));
        to.tallies.addAll(list(get(from, it -> List.copyOf(it.tallies)), this::string));
        to.solver = solver(get(value, Scenario::solver));
        to.chance = optional(get(value, Scenario::chance), this::chance);
        to.normalized = optional(get(value, Scenario::normalized), this::span);
        return to;
    }

    private Model model(Model value) {
        ModelBuilder from = get(value, Model::written);
        ModelBuilder to = new ModelBuilder(string(get(value, Model::name)));
        to.at = span(get(value, Model::at));
        to.unit = string(get(value, Model::unit));
        to.time = optional(get(value, Model::time), this::time);
        to.lines.addAll(list(get(from, it -> it.lines), this::line));
        to.flows.addAll(list(get(from, it -> it.flows), this::flow));
        List<Name> targets = targets(to);
        list(get(from, ScenarioFormat::mentions), this::whole).forEach(at -> to.mentioned.add(targets.get(at)));
        to.params.putAll(settings(get(from, it -> it.params)));
        to.initial.putAll(settings(get(from, it -> it.initial)));
        to.unforced.putAll(settings(get(from, it -> it.unforced)));
        to.diseaseFree.putAll(settings(get(from, it -> it.diseaseFree)));
        to.labels.putAll(settings(get(from, it -> it.labels)));
        to.strata.putAll(map(get(from, it -> it.strata), this::string, labels -> list(labels, this::string)));
        to.sliders.putAll(map(get(from, it -> it.sliders), this::string, this::slider));
        to.rings.addAll(list(get(from, it -> List.copyOf(it.rings)), this::string));
        to.infected.addAll(list(get(from, it -> it.infected), this::plainName));
        to.hosts.addAll(list(get(from, it -> it.hosts), this::plainName));
        to.continuous.addAll(list(get(from, it -> it.continuous), this::plainName));
        to.outputs.addAll(list(get(from, it -> it.outputs), this::plainName));
        to.structure.addAll(list(get(value, Model::structure), this::use));
        List<String> compartments = list(get(value, Model::compartments), this::string);
        return value == null ? to.draft().starting(Set.copyOf(compartments)) : value;
    }

    private static List<Name> targets(ModelBuilder model) {
        return Stream.concat(
                        model.lines.stream().map(line -> line.equation().target()),
                        model.flows.stream().flatMap(flow -> flow.ends().stream()))
                .toList();
    }

    /** The order in which those were written, which gives that of the compartments. They are known by identity. */
    private static List<Integer> mentions(ModelBuilder model) {
        IdentityHashMap<Name, Integer> positions = new IdentityHashMap<>();
        List<Name> targets = targets(model);
        IntStream.range(0, targets.size()).forEach(at -> positions.put(targets.get(at), at));
        return model.mentioned.stream().map(positions::get).toList();
    }

    private Map<String, Equation> settings(Map<String, Equation> value) {
        return map(value, this::string, this::equation);
    }

    private Equation equation(Equation value) {
        return new Equation(plainName(get(value, Equation::target)), expr(get(value, Equation::value)));
    }

    private Line line(Line value) {
        return new Line(
                equation(get(value, Line::equation)), choice(get(value, Line::kind), ModelBuilder.LineKind.values()));
    }

    private Flow flow(Flow value) {
        return new Flow(
                optional(get(value, Flow::name), this::plainName),
                list(get(value, Flow::from), this::party),
                list(get(value, Flow::to), this::party),
                expr(get(value, Flow::rate)),
                optional(get(value, Flow::stay), this::stay),
                span(get(value, Flow::at)));
    }

    private Stay stay(Stay value) {
        return new Stay(
                expr(get(value, Stay::mean)),
                optional(get(value, Stay::stages), this::expr),
                expr(get(value, Stay::share)));
    }

    private Flow.Party party(Flow.Party value) {
        return new Flow.Party(whole(get(value, Flow.Party::count)), plainName(get(value, Flow.Party::compartment)));
    }

    private Slider slider(Slider value) {
        return new Slider(
                string(get(value, Slider::name)),
                real(get(value, Slider::low)),
                real(get(value, Slider::high)),
                real(get(value, Slider::step)),
                string(get(value, Slider::label)),
                span(get(value, Slider::at)));
    }

    private StructuralUse use(StructuralUse value) {
        return new StructuralUse(
                string(get(value, StructuralUse::name)),
                real(get(value, StructuralUse::value)),
                choice(get(value, StructuralUse::kind), StructuralUse.Purpose.values()),
                optional(get(value, StructuralUse::condition), this::expr),
                span(get(value, StructuralUse::at)));
    }

    private Intervention intervention(Intervention value) {
        List<Class<?>> kinds = List.of(
                Intervention.During.class, Intervention.At.class, Intervention.Every.class, Intervention.When.class);
        int kind = whole(get(value, it -> kinds.indexOf(it.getClass())));
        List<Expr> timing = list(get(value, Intervention::timing), this::expr);
        Optional<Expr> second = timing.stream().skip(1).findFirst();
        List<Action> actions = list(get(value, Intervention::actions), this::action);
        Span at = span(get(value, Intervention::at));
        return switch (kind) {
            case 0 ->
                new Intervention.During(
                        timing.get(0), second, timing.stream().skip(2).findFirst(), actions, at);
            case 1 -> new Intervention.At(timing.get(0), actions, at);
            case 2 -> new Intervention.Every(timing.get(0), second, actions, at);
            case 3 -> new Intervention.When(timing.get(0), actions, at);
            default -> throw new IllegalArgumentException("this kind of intervention has no format");
        };
    }

    private Action action(Action value) {
        return flag(get(value, Action.Change.class::isInstance))
                ? change((Action.Change) value)
                : move((Action.Move) value);
    }

    private Action change(Action.Change value) {
        return new Action.Change(
                plainName(get(value, Action.Change::target)),
                choice(get(value, Action.Change::operator), Action.Operator.values()),
                expr(get(value, Action.Change::value)));
    }

    private Action move(Action.Move value) {
        return new Action.Move(
                optional(get(value, Action.Move::name), this::plainName),
                optional(get(value, Action.Move::from), this::plainName),
                optional(get(value, Action.Move::to), this::plainName),
                expr(get(value, Action.Move::amount)),
                span(get(value, Action.Move::at)));
    }
}
