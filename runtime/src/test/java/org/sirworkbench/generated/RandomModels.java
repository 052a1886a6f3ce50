package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Intervention;

/** Makes a model from a seed: flows among people, counters of odd factors, outputs and interventions. */
public final class RandomModels {
    /** A rate that every model has, for sweeps and fits to vary. */
    public static final String RATE = "rate";

    /** The flag of a trigger that acts only once. */
    static final String DONE = "done";

    private static final Expr SIZE = Expr.name(Recipe.SIZE);

    private final SplittableRandom random;
    private final List<String> groups;
    private final List<String> people;
    private final RandomFormulas formulas;
    private final List<Equation> initial = new ArrayList<>();
    private final List<Flow> flows = new ArrayList<>();

    /** In a slow model the solver takes long steps, inside which much can hide. */
    private final boolean slow;
    /** Whether it may have rings, repeating periods, named moves and a trigger for each group. */
    private final boolean campaigns;

    private RandomModels(long seed, boolean campaigns) {
        this.campaigns = campaigns;
        slow = Math.floorMod(seed, 5) == 4;
        random = new SplittableRandom(seed);
        groups = (campaigns && Math.floorMod(seed, 2) == 0 ? Recipe.RING : List.of("young", "middle", "old"))
                .subList(0, random.nextInt(4) == 0 ? random.nextInt(2, 4) : 0);
        people = List.of("A", "B", "C", "D").subList(0, random.nextInt(2, 5));
        formulas = new RandomFormulas(random, groups, people);
        formulas.defaults = campaigns;
    }

    public static Recipe of(long seed) {
        return new RandomModels(seed, true).recipe();
    }

    /** Without those, so that a seed which once showed a fault keeps its model. */
    public static Recipe basic(long seed) {
        return new RandomModels(seed, false).recipe();
    }

    private Recipe recipe() {
        people.forEach(name -> initial.add(new Equation(
                Expr.name(name), formulas.byGroup(() -> Op.ROUND.of(SIZE.times(formulas.number(0.02, 0.6)))))));
        for (int i = 0; i < people.size(); i++) {
            flowFrom(i);
        }
        if (formulas.chance(0.3)) {
            flows.add(Flow.into(formulas.each("A"), SIZE.times(formulas.number(0.01, 0.1))));
        }
        if (!groups.isEmpty() && formulas.chance(0.3)) {
            Name older = Expr.name("A", new Index.Running(Recipe.DIMENSION, 1));
            flows.add(Flow.of(
                    formulas.each("A"), older, formulas.number(0.05, 0.3).times(formulas.each("A"))));
        }
        // A counter shows a narrow window that would be lost in a flow of people.
        initial.add(new Equation(Expr.name("H"), formulas.byGroup(() -> Num.ZERO)));
        flows.add(Flow.into(
                formulas.each("H"), SIZE.times(formulas.factor(1, true)).div(Expr.number(4))));
        List<String> outputs = IntStream.range(0, random.nextInt(3))
                .mapToObj(i -> formulas.define(formulas.amount(true).times(formulas.factor(1, true)))
                        .name())
                .toList();
        List<Intervention> interventions = Stream.generate(this::intervention)
                .limit(formulas.chance(0.3) ? 0 : random.nextInt(1, 4))
                .toList();
        List<Equation> params = new ArrayList<>(formulas.params);
        params.add(new Equation(Expr.name(RATE), formulas.number(0.1, 0.8)));
        params.add(new Equation(Expr.name(Recipe.SIZE), Expr.number(1000)));
        params.add(new Equation(Expr.name(DONE), Num.ZERO));
        return new Recipe(
                        groups,
                        initial,
                        params,
                        formulas.definitions,
                        flows,
                        List.of(),
                        outputs,
                        interventions,
                        Recipe.ROWS)
                .pruned();
    }

    private void flowFrom(int source) {
        Name from = formulas.each(people.get(source));
        Name to = formulas.each(people.get((source + random.nextInt(1, people.size())) % people.size()));
        Expr rate = (source == 0 ? Expr.name(RATE) : formulas.constant(0.1, 0.8)).times(from);
        rate = formulas.chance(0.4) ? rate.times(formulas.amount(true)).div(SIZE) : rate;
        rate = formulas.chance(0.7) ? rate.times(formulas.factor(2, true)) : rate;
        rate = slow ? rate.div(Expr.number(100)) : rate;
        Flow flow = formulas.chance(0.15) ? Flow.outOf(from, rate) : Flow.of(from, to, rate);
        flows.add(
                formulas.chance(0.4)
                        ? new Flow(
                                Optional.of(formulas.each("moved" + source)), flow.from(), flow.to(), rate, Span.NONE)
                        : flow);
    }

    private Intervention intervention() {
        Expr time = formulas.constant(0.1, 5);
        List<Action> actions = new ArrayList<>(List.of(formulas.chance(0.5) ? change() : move()));
        if (formulas.chance(0.3)) {
            actions.add(formulas.chance(0.5) ? change() : move());
        }
        if (campaigns && formulas.chance(0.1)) {
            Expr start = formulas.number(-2, 3);
            return new Intervention.During(
                    start,
                    Optional.of(start.plus(formulas.number(0.01, 1.4))),
                    Optional.of(formulas.constant(1.5, 4)),
                    List.of(change()),
                    Span.NONE);
        }
        return switch (random.nextInt(6)) {
            case 0 ->
                new Intervention.During(
                        time,
                        formulas.chance(0.7) ? Optional.of(formulas.constant(5, 9)) : Optional.empty(),
                        List.of(change()),
                        Span.NONE);
            case 1 -> new Intervention.At(time, actions, Span.NONE);
            case 2 ->
                new Intervention.Every(
                        formulas.constant(1.5, 4),
                        formulas.chance(0.5) ? Optional.of(time) : Optional.empty(),
                        actions,
                        Span.NONE);
            case 3 -> {
                actions.add(new Action.Change(Expr.name(DONE), Action.Operator.SET, Num.ONE));
                yield new Intervention.When(
                        Op.AND.of(formulas.condition(0, true, false), Op.EQ.of(Expr.name(DONE), Num.ZERO)),
                        actions,
                        Span.NONE);
            }
            default ->
                new Intervention.When(formulas.condition(1, formulas.chance(0.5), campaigns), actions, Span.NONE);
        };
    }

    private Action change() {
        Name target =
                formulas.factors.isEmpty() || formulas.chance(0.3) ? Expr.name(RATE) : formulas.pick(formulas.factors);
        Action.Operator operator = formulas.pick(
                List.of(Action.Operator.SET, Action.Operator.TIMES, Action.Operator.DIVIDE, Action.Operator.PLUS));
        return new Action.Change(
                target,
                operator,
                operator == Action.Operator.PLUS ? formulas.constant(0.05, 0.3) : formulas.constant(0.6, 1.5));
    }

    private Action move() {
        int source = random.nextInt(people.size());
        Name from = formulas.each(people.get(source));
        Name to = formulas.each(people.get((source + 1) % people.size()));
        return switch (random.nextInt(4)) {
            case 0 -> new Action.Change(from, Action.Operator.TIMES, formulas.constant(0.5, 0.95));
            case 1 ->
                new Action.Move(Optional.empty(), Optional.of(to), SIZE.times(formulas.number(0.01, 0.1)), Span.NONE);
            default ->
                new Action.Move(
                        campaigns && formulas.chance(0.4) ? Optional.of(formulas.each("doses")) : Optional.empty(),
                        Optional.of(from),
                        Optional.of(to),
                        formulas.constant(0.05, 0.5).times(from),
                        Span.NONE);
        };
    }
}
