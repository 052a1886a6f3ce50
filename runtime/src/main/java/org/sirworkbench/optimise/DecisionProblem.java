package org.sirworkbench.optimise;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Op;
import org.sirworkbench.settings.StochasticSettings;

/** A scenario, what may be chosen in it, what is wanted and what is required: checked, and compiled once. */
public final class DecisionProblem {
    private static final int MOST_CHOICES = 60;
    private static final int FEWEST_RUNS = 20;

    public final Inputs base;
    public final List<Decision> decisions;
    public final Outcome objective;
    public final boolean maximise;
    public final List<Limit> limits;

    /** The objective, and then for each limit its left side and its left less its right. */
    final Outcomes outcomes;

    final List<String> names;

    /** The limits that were written for one stochastic run, and are taken of the mean. */
    final List<Limit> averaged;

    /** In a stochastic scenario, what is written for one run is averaged. */
    public DecisionProblem(
            Inputs base, List<Decision> decisions, Outcome objective, boolean maximise, List<Limit> limits) {
        names = decisions.stream().map(Decision::name).toList();
        this.base = base.covering(
                names,
                decisions.stream()
                        .map(choice -> new double[] {
                            choice.low(), choice.widened(choice.high()).high()
                        })
                        .toArray(double[][]::new));
        this.decisions = List.copyOf(decisions);
        this.objective = isRandom() ? objective.averaged() : objective;
        this.maximise = maximise;
        this.limits = limits.stream()
                .map(limit -> isRandom() ? limit.averaged() : limit)
                .toList();
        averaged = limits.stream()
                .filter(limit -> isRandom() && limit.isOfOneRun())
                .toList();
        check();
        outcomes = new Outcomes(
                this.base,
                names,
                Stream.concat(
                                Stream.of(this.objective),
                                this.limits.stream()
                                        .flatMap(limit -> Stream.of(
                                                limit.left(), limit.left().minus(limit.right()))))
                        .toList());
    }

    public boolean isRandom() {
        return base.scenario().chance().isPresent();
    }

    /** For each plan. */
    public int runs() {
        return base.scenario().chance().map(StochasticSettings::runs).orElse(1);
    }

    static int left(int limit) {
        return 1 + 2 * limit;
    }

    static int difference(int limit) {
        return 2 + 2 * limit;
    }

    Design design(double[]... plans) {
        return Design.of(names, plans);
    }

    private void check() {
        if (decisions.isEmpty() || decisions.size() > MOST_CHOICES) {
            throw new SirException(
                    Code.SWEEP,
                    decisions.isEmpty()
                            ? "this needs something to choose"
                            : "there are " + decisions.size() + " choices; the limit is " + MOST_CHOICES,
                    decisions.isEmpty() ? "write a line such as: choose cut: 0..1" : "give some of them fixed values");
        }
        Set<Integer> cells = new HashSet<>();
        for (Decision decision : decisions) {
            if (!Arrays.stream(base.cellsSetBy(decision.name())).allMatch(cells::add)) {
                throw new SirException(
                        Code.SWEEP, decision.at(), "'" + decision.name() + "' is chosen twice", "keep one of them");
            }
        }
        if (isRandom() && runs() < FEWEST_RUNS) {
            throw new SirException(
                    Code.SWEEP,
                    "plans are compared over the scenario's runs, and it takes at least " + FEWEST_RUNS
                            + " to tell their error",
                    "write in the scenario, for example: stochastic runs: 500, seed: 1");
        }
        for (Limit limit : limits) {
            if (limit.comparison() == Op.EQ && limit.left().minus(limit.right()).isAggregate()) {
                throw new SirException(
                        Code.SWEEP,
                        limit.at(),
                        "a figure of stochastic runs cannot be made exactly equal to anything",
                        "write <= or >=");
            }
        }
    }
}
