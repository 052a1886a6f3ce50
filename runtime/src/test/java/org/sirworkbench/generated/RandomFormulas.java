package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Grouped;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Equation;

/** Random factors between 0 and about 3, of time, schedules and compartments, parts of which get names. */
final class RandomFormulas {
    private static final Expr TIME = Expr.name("t");

    /** Keeps a stair from just touching the top of a wave, where a condition would change for an instant only. */
    private static final Expr OFF_THE_CREST = Expr.number(0.0137);

    final List<Equation> params = new ArrayList<>();
    final List<Equation> definitions = new ArrayList<>();

    /** The parameters and definitions that are factors, and so may be changed by interventions. */
    final List<Name> factors = new ArrayList<>();

    /** Whether a value by group may have a default. */
    boolean defaults;

    private final SplittableRandom random;
    private final List<String> groups;
    private final List<String> people;
    private final List<Name> signals = new ArrayList<>();

    // Each model leaves some kinds out, so that the paths which only simpler models take are tried too.
    private final boolean stateJumps;
    private final boolean stateBends;
    private final boolean scripts;
    private final double naming;

    RandomFormulas(SplittableRandom random, List<String> groups, List<String> people) {
        this.random = random;
        this.groups = groups;
        this.people = people;
        stateBends = chance(0.7);
        stateJumps = stateBends && chance(0.5);
        scripts = chance(0.25);
        naming = random.nextDouble(0.7);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** A short decimal, and now and then a whole number, so that switches fall on rows and on each other. */
    Num number(double low, double high) {
        double value = Math.rint(random.nextDouble(low, high) * 1000) / 1000;
        return Expr.number(chance(0.3) && Math.rint(value) > low && Math.rint(value) < high ? Math.rint(value) : value);
    }

    /** A name in the running group, if there are groups. */
    Name each(String name) {
        return groups.isEmpty() ? Expr.name(name) : Expr.name(name, Index.over(Recipe.DIMENSION));
    }

    Expr byGroup(Supplier<Expr> value) {
        Map<String, Expr> values = new LinkedHashMap<>();
        groups.forEach(label -> values.put(defaults && chance(0.2) ? Grouped.DEFAULT : label, value.get()));
        return groups.isEmpty() ? value.get() : new Grouped(values, false, Span.NONE);
    }

    Name param(Expr value) {
        String name = "p" + params.size();
        params.add(new Equation(Expr.name(name), value));
        return value instanceof Grouped ? each(name) : Expr.name(name);
    }

    Expr constant(double low, double high) {
        return chance(0.3) ? param(number(low, high)) : number(low, high);
    }

    Name define(Expr value) {
        String name = "f" + definitions.size();
        Name target = isGrouped(value) ? each(name) : Expr.name(name);
        definitions.add(new Equation(target, value));
        return target;
    }

    static boolean isGrouped(Expr expr) {
        return expr.find(Name.class).stream().anyMatch(name -> name.indices().contains(Index.over(Recipe.DIMENSION)));
    }

    /** @param grouped whether it may differ between groups */
    Expr factor(int depth, boolean grouped) {
        List<Name> known =
                factors.stream().filter(name -> grouped || !isGrouped(name)).toList();
        if (!known.isEmpty() && chance(0.2)) {
            return pick(known);
        }
        Expr value = switch (random.nextInt(depth > 0 ? 10 : 6)) {
            case 0 -> param(grouped && chance(0.5) ? byGroup(() -> number(0.2, 1.5)) : number(0.2, 1.5));
            case 1 -> param(schedule(chance(0.5)));
            case 2, 3 -> bent(signal(stateBends, grouped));
            case 4 -> stairs(signal(stateJumps, grouped));
            case 5 -> scripts ? scripted(grouped) : condition(1, stateJumps, grouped);
            case 6, 7 -> Op.IF.of(condition(1, stateJumps, grouped), factor(depth - 1, grouped), factor(0, grouped));
            case 8 -> factor(depth - 1, grouped).times(factor(0, grouped));
            default ->
                pick(stateBends ? List.of(Op.MIN, Op.MAX, Op.ADD) : List.of(Op.ADD))
                        .of(factor(depth - 1, grouped), factor(0, grouped));
        };
        Expr named = value instanceof Name || !chance(naming) ? value : define(value);
        if (named instanceof Name name) {
            factors.add(name);
        }
        return named;
    }

    Expr condition(int depth, boolean state, boolean grouped) {
        Expr signal = signal(state, grouped);
        Num level = number(0.05, 0.8);
        Op comparison = pick(List.of(Op.LT, Op.LE, Op.GT, Op.GE));
        Expr value = switch (random.nextInt(depth > 0 ? 9 : 6)) {
            case 0, 1 -> comparison.of(signal, chance(0.3) ? param(level) : level);
            case 2 -> comparison.of(TIME, constant(0.5, 7.5));
            case 3 ->
                Op.AND.of(
                        Op.GT.of(signal, level),
                        Op.LT.of(signal, level.plus(Expr.number(pick(List.of(0.001, 0.01, 0.2))))));
            case 4 ->
                comparison.of(
                        signal, signal(state, grouped).times(number(0.5, 0.9)).plus(number(0.01, 0.1)));
            case 5 ->
                pick(List.of(Op.EQ, Op.NE))
                        .of(
                                Op.FLOOR.of(signal.times(number(3, 30)).plus(OFF_THE_CREST)),
                                Expr.number(random.nextInt(1, 4)));
            case 6 -> Op.NOT.of(condition(0, state, grouped));
            default -> pick(List.of(Op.AND, Op.OR)).of(condition(0, state, grouped), condition(0, state, grouped));
        };
        return chance(naming) ? define(value) : value;
    }

    /** Something between 0 and about 1 that follows time or, if allowed, the compartments. */
    private Expr signal(boolean state, boolean grouped) {
        if (state && chance(0.6)) {
            Expr share = amount(grouped).div(Expr.name(Recipe.SIZE));
            return chance(naming) ? define(share) : share;
        } else if (!signals.isEmpty() && chance(0.3)) {
            return pick(signals);
        }
        Expr time = chance(naming) ? define(TIME.plus(number(0, 2))) : TIME;
        Expr period = constant(1.5, 6);
        Expr value = switch (random.nextInt(4)) {
            case 0 -> time.div(Expr.number(Recipe.ROWS));
            case 1 -> Op.MOD.of(time, period).div(period);
            case 2 -> param(schedule(true)).div(Expr.number(2));
            default ->
                Num.ONE
                        .plus(pick(List.of(Op.SIN, Op.COS)).of(period.times(time)))
                        .div(Expr.number(2));
        };
        if (!chance(naming)) {
            return value;
        }
        signals.add(define(value));
        return signals.get(signals.size() - 1);
    }

    /** The people in one compartment: in the running group, in one group, or on average. */
    Expr amount(boolean grouped) {
        String name = pick(people);
        if (groups.isEmpty() || (grouped && chance(0.5))) {
            return each(name);
        } else if (grouped && chance(0.5)) {
            Expr matrix = byGroup(() -> byGroup(() -> number(0.1, 0.5)));
            Expr weight = Expr.name(param(matrix).name(), Index.over(Recipe.DIMENSION), Index.over("j"));
            return new Sum("j", Recipe.DIMENSION, weight.times(Expr.name(name, Index.over("j"))), Span.NONE);
        }
        return chance(0.5)
                ? Expr.name(name, Index.label(pick(groups)))
                : new Sum("", "", Expr.name(name), Span.NONE).div(Expr.number(groups.size()));
    }

    private Expr bent(Expr signal) {
        Expr offset = signal.minus(number(0.1, 0.7));
        Expr width = Expr.number(pick(List.of(0.01, 0.03, 0.2)));
        Expr square = Op.POW.of(offset.div(width), Expr.number(2));
        return switch (random.nextInt(9)) {
            case 0 ->
                chance(0.5)
                        ? Op.ABS.of(offset)
                        : Op.EXP.of(Op.ABS.of(offset).div(width).negative());
            case 1 -> Op.MAX.of(Num.ZERO, offset);
            case 2 -> Op.MAX.of(Num.ZERO, Num.ONE.minus(Op.ABS.of(offset).div(width)));
            case 3 -> Op.EXP.of(square.negative());
            case 4 -> Num.ONE.div(Num.ONE.plus(square));
            case 5 -> Op.TANH.of(offset.div(width).plus(Num.ONE)).minus(Op.TANH.of(offset.div(width)));
            case 6 ->
                Num.ONE.plus(number(0.1, 0.9).times(Op.SIN.of(number(1, 12).times(signal))));
            case 7 -> Op.SQRT.of(Num.ONE.plus(signal));
            default -> signal;
        };
    }

    private Expr stairs(Expr signal) {
        Expr count = number(2, 6);
        Expr scaled = signal.times(count).plus(number(0.05, 0.45));
        return switch (random.nextInt(4)) {
            case 0 -> Op.MOD.of(scaled, Num.ONE);
            case 1 ->
                Op.FLOOR
                        .of(scaled.plus(Expr.number(pick(List.of(0.002, 0.05)))))
                        .minus(Op.FLOOR.of(scaled));
            default -> pick(List.of(Op.FLOOR, Op.CEIL, Op.ROUND)).of(scaled).div(count);
        };
    }

    private Expr scripted(boolean grouped) {
        Expr listed = Functions.call("listed", Op.FLOOR.of(TIME));
        return switch (random.nextInt(4)) {
            case 0 -> Functions.call("hill", signal(true, grouped));
            case 1 -> Functions.call("hill", constant(0.5, 2));
            case 2 -> Functions.call("gate", TIME);
            default -> Op.IF.of(Op.LT.of(TIME, Expr.number(4)), chance(naming) ? define(listed) : listed, Num.ONE);
        };
    }

    private Expr schedule(boolean linear) {
        List<Expr> times = new ArrayList<>();
        List<Expr> values = new ArrayList<>();
        boolean plain = chance(0.6);
        for (double from = -1; from < Recipe.ROWS; from += 2.5) {
            times.add(plain ? number(from, from + 2) : constant(from, from + 2));
            values.add(plain ? number(0.1, 2) : constant(0.1, 2));
        }
        return new Schedule(linear, times, values, Span.NONE);
    }
}
