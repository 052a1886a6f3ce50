package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Stay;

/** Gives a random model stays, delays and noise. */
public final class TimedModels {
    /** A stay that ends within a step of a row has no one value there. */
    private static final double OFF_THE_ROWS = 0.0137;

    private final Recipe base;
    private final RandomFormulas formulas;
    private final List<String> people;
    private final List<Flow> flows;

    private TimedModels(long seed) {
        base = RandomModels.of(seed);
        people = base.compartments().stream().filter(name -> !name.equals("H")).toList();
        formulas = new RandomFormulas(new SplittableRandom(~seed), base.groups(), people);
        flows = new ArrayList<>(base.flows());
    }

    public static Recipe of(long seed) {
        TimedModels model = new TimedModels(seed);
        model.stay(Math.floorMod(seed, 2));
        if (model.people.size() > 2 && model.formulas.chance(0.5)) {
            model.stay(2);
        }
        if (model.formulas.chance(0.5)) {
            model.delays();
        }
        return model.base.withFlows(model.flows, List.of());
    }

    /** People go on only to later compartments, so that no jump goes round for ever. */
    private void stay(int source) {
        Name from = formulas.each(people.get(source));
        boolean ages = flows.stream()
                .anyMatch(flow -> flow.ends().stream()
                                .filter(end -> end.name().equals(from.name()))
                                .count()
                        > 1);
        Optional<Expr> stages = ages || formulas.chance(0.4)
                ? Optional.of(Expr.number(formulas.pick(List.of(1, 2, 4))))
                : Optional.empty();
        Expr mean = stages.isPresent() && formulas.chance(0.5)
                ? Num.ONE.div(Expr.name(RandomModels.RATE))
                : Expr.number(((Num) formulas.number(0.9, 3.5)).value() + OFF_THE_ROWS);
        Expr share = formulas.chance(0.5) ? Num.ONE : formulas.number(0.1, 0.9);
        List<Flow.Party> onward = people.stream()
                .skip(source + 1L)
                .limit(1)
                .map(name -> new Flow.Party(1, formulas.each(name)))
                .toList();
        flows.add(Flow.ending(
                new Stay(mean, stages, share), Optional.of(formulas.each("ended" + source)), from, onward, Span.NONE));
        if (!share.equals(Num.ONE)) {
            List<Flow.Party> aside = List.of(new Flow.Party(1, formulas.each("H")));
            flows.add(Flow.ending(
                    new Stay(mean, stages, Num.ONE.minus(share)), Optional.empty(), from, aside, Span.NONE));
        }
    }

    private void delays() {
        Expr size = Expr.name(Recipe.SIZE);
        Name first = formulas.each(formulas.pick(people));
        Expr noise = new Expr.Variate(Randomness.NOISE, List.of(formulas.number(0.1, 0.5)), Span.NONE);
        Expr past = delay(formulas.each(formulas.pick(people)).div(size));
        flows.add(Flow.outOf(
                first, formulas.number(0.1, 0.6).times(first).times(past).times(noise)));
        Expr echoed = formulas.pick(base.flows()).rate().div(size);
        if (echoed.find(Name.class).stream()
                .allMatch(name -> name.indices().isEmpty() || RandomFormulas.isGrouped(echoed))) {
            flows.add(Flow.into(
                    formulas.each("H"), size.times(delay(echoed.times(formulas.chance(0.3) ? past : Num.ONE)))));
        }
    }

    private Expr delay(Expr value) {
        Expr lag = formulas.number(0.3, 3);
        Expr before = formulas.chance(0.5)
                ? formulas.number(0.1, 0.5)
                : Op.EXP.of(Expr.name("t")).div(Expr.number(3));
        return new Expr.Delay(formulas.chance(0.5) ? List.of(value, lag) : List.of(value, lag, before), Span.NONE);
    }
}
