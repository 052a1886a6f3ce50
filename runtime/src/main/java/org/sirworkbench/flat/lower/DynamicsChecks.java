package org.sirworkbench.flat.lower;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Randomness;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Dynamics;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Scenario;

/** Refuses the uses of stays, delays, steps and random terms that no run could honour. */
final class DynamicsChecks {
    private DynamicsChecks() {}

    static void run(Scenario scenario, FlatModel flat, Diagnostics found) {
        Dynamics dynamics = flat.dynamics();
        dynamics.lags().forEach(lag -> delay(flat, lag, found));
        dynamics.fixedStays()
                .forEach(stay -> constant(
                        flat,
                        stay.length(),
                        "the length of a fixed stay",
                        "the mean of an Erlang stay can change: stay: erlang(mean: …, stages: 30)",
                        found));
        dynamics.erlangStays()
                .forEach(
                        stay -> constant(flat, stay.count(), "the number of stages", "change the mean instead", found));
        dynamics.random().forEach(term -> random(term, dynamics.isDiscrete(), found));
        drawnTwice(flat, found);
        addedToOne(flat, found);
        scenario.expressions().stream()
                .flatMap(formula -> formula.find(Expr.Variate.class).stream())
                .forEach(term -> found.error(
                        Code.MISPLACED,
                        term.at(),
                        "'" + term.kind().word() + "' belongs in the equations of a model",
                        "to try random values of a parameter or a start, use sweep"));
        if (dynamics.isDiscrete() && !scenario.solver().isDefault()) {
            found.error(
                    Code.METHOD,
                    scenario.solver().at(),
                    "a model in discrete time needs no solver",
                    "remove this line");
        }
        if (found.errorCount() == 0 && !dynamics.invariants().isEmpty()) {
            double[] cells = flat.started(flat.defaults());
            flat.evaluate(cells);
            dynamics.invariants().forEach(invariant -> invariant.check(cells).ifPresent(found::add));
        }
    }

    private static void delay(FlatModel flat, Lag lag, Diagnostics found) {
        constant(
                flat,
                lag.length(),
                "the lag of a delay",
                "choose between two delays, as in t < 20 ? delay(x, 5) : delay(x, 3)",
                found);
        BitSet read = flat.reads(List.of(lag.source()));
        if (flat.tallies().stream().anyMatch(tally -> read.get(tally.index()))) {
            found.error(
                    Code.MISPLACED,
                    lag.at(),
                    "in an observation a named flow is a count over an interval, which has no value at an earlier time",
                    "delay it in the model, and observe that flow: reports = flow(none >> C, delay(infections, 7))");
        }
        if (flat.dependence(lag.before()) == Dependence.STATE) {
            found.error(
                    Code.NOT_A_FORMULA,
                    lag.at(),
                    "before: cannot read a compartment, for none has a value before the start",
                    "use numbers, parameters and t; without before:, the past is the starting value");
        }
        if (flat.setup().chance().isPresent()) {
            found.error(
                    Code.NOT_EVENTS,
                    lag.at(),
                    "a stochastic run cannot follow a delay, which says when a rate changes but not who moves",
                    flat.dynamics().isDiscrete()
                            ? "keep the past in a compartment, as in: Before[t + 1] = X"
                            : "keep people waiting in a compartment, as in: flow E >> I, stay: exactly(5)");
        }
    }

    private static void constant(FlatModel flat, Slot cell, String what, String remedy, Diagnostics found) {
        if (flat.dependence(flat.variable(cell).formula()) != Dependence.CONSTANT) {
            found.error(Code.METHOD, flat.variable(cell).at(), what + " cannot change during a run", remedy);
        }
    }

    /** Those who leave one compartment and those who enter the next must be one draw. */
    private static void drawnTwice(FlatModel flat, Diagnostics found) {
        Map<List<Expr>, Span> first = new HashMap<>();
        for (RandomTerm term : flat.dynamics().random()) {
            boolean ofPeople = term.kind() == Randomness.BINOMIAL
                    && term.drawn().isPresent()
                    && flat.dependence(term.arguments().get(0)) == Dependence.STATE;
            if (ofPeople
                    && !first.computeIfAbsent(term.arguments(), key -> term.at())
                            .equals(term.at())) {
                found.warn(
                        Code.STOCHASTIC_DOUBT,
                        term.at(),
                        "this draw is written twice, and the two are independent",
                        "if they are the same people, name the draw and use the name in both lines, as in: moved = binomial(I, p)");
            }
        }
    }

    /** {@code 1 + noise(sd)} is the habit of noise whose mean is 0. */
    private static void addedToOne(FlatModel flat, Diagnostics found) {
        Map<Expr, Span> factors = flat.dynamics().random().stream()
                .filter(term -> term.kind() == Randomness.NOISE)
                .collect(Collectors.toMap(RandomTerm::cell, RandomTerm::at));
        flat.definitions().stream()
                .filter(line -> !factors.isEmpty())
                .flatMap(line -> line.value().find(Expr.Call.class).stream())
                .filter(call -> call.op() == Op.ADD && call.parts().contains(Expr.Num.ONE))
                .flatMap(call ->
                        call.parts().stream().filter(factors::containsKey).map(factors::get))
                .distinct()
                .forEach(at -> found.warn(
                        Code.STOCHASTIC_DOUBT,
                        at,
                        "noise has a mean of 1, so 1 + noise(…) doubles the rate",
                        "write noise(sd) alone, or 1 + whiteNoise(sd)"));
    }

    private static void random(RandomTerm term, boolean discrete, Diagnostics found) {
        if (term.kind().isDraw() != discrete) {
            found.error(
                    Code.MISPLACED,
                    term.at(),
                    "'" + term.kind().word() + "' is for " + (discrete ? "continuous" : "discrete") + " time",
                    discrete
                            ? "for a fresh draw in each step, write normal(mean, sd), poisson(mean) or binomial(n, p)"
                            : "flows are random once the scenario is stochastic; for a random rate, multiply it by noise(sd)\n"
                                    + "for discrete time, write the equations as in: I[t + 1] = …");
        }
    }
}
