package org.sirworkbench.optimise;

import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/** Looks for what makes the best plan less than it seems. */
final class OptimumChecks {
    /** Costs within this share differ only by the solver's error. */
    private static final double TIE = 1e-8;

    /** Chance alone spreads the costs along a slice over about this many standard errors. */
    private static final double NOISE_RANGE = 4;

    /** A plan this near, as a share of a range, is next to the best. */
    private static final double BESIDE = 1e-4;

    private final Optimum optimum;
    private final DecisionProblem problem;
    private final Landscape landscape;
    private final Candidate best;
    private final double tolerance;
    private final double tie;

    /** The choices of which a warning has said that other values do as well. */
    private final BitSet loose = new BitSet();

    OptimumChecks(Optimum optimum) {
        this.optimum = optimum;
        problem = optimum.problem;
        landscape = optimum.landscape;
        best = optimum.best;
        tolerance = optimum.search.tolerance();
        tie = TIE * Math.max(best.size(), Math.abs(best.cost()));
    }

    void run() {
        problem.averaged.forEach(this::averaged);
        requirements();
        failures();
        if (optimum.isFeasible()) {
            IntStream.range(0, problem.decisions.size()).forEach(this::plateau);
            edges();
            rivals();
        }
        if (!optimum.search.isConfirmed()) {
            warn(
                    Span.NONE,
                    "the search did not settle: no two of its starts found the same best plan, so there may be a better one",
                    "try another seed:, narrow the ranges, or choose fewer things");
        }
    }

    private void averaged(Limit limit) {
        warn(
                limit.at(),
                "this is required of the mean of the runs, so many single runs may break it",
                "to require it of most runs, write: require probability(" + limit.text()
                        + ") >= 0.95\nto keep the mean, write: require "
                        + limit.averaged().text());
    }

    private void requirements() {
        for (int i = 0; i < problem.limits.size(); i++) {
            Limit limit = problem.limits.get(i);
            Outcomes.Appraisal side = optimum.side(i);
            String gives = limit.left().text() + " = " + Numbers.brief(side.value())
                    + (side.error() > 0 ? " ± " + Numbers.rounded(side.error(), 2) : "");
            boolean missed = !best.isFeasible()
                    && landscape.excess(best.readings(), i)
                                    + Landscape.CLEARANCE
                                            * best.readings()
                                                    .get(DecisionProblem.difference(i))
                                                    .error()
                            > 0;
            boolean broken = optimum.verdict(i) == Optimum.Verdict.BROKEN;
            if (broken && !best.isFeasible()) {
                warn(
                        limit.at(),
                        "nothing that was tried meets "
                                + (problem.limits.size() == 1 ? "this requirement" : "all the requirements")
                                + "; the nearest plan, " + describe(best) + ", gives " + gives,
                        "widen the ranges, or ask for less; until then the choices are those of the nearest plan");
            } else if (broken) {
                warn(
                        limit.at(),
                        "the plan met this in the search, but not when run afresh, which gives " + gives,
                        problem.isRandom()
                                ? "give the scenario more runs"
                                : "add to the scenario: solver 'dp853', rtol: 1e-12");
            } else if (missed && problem.isRandom()) {
                warn(
                        limit.at(),
                        problem.runs() + " runs cannot show that any plan meets this; the nearest gives " + gives,
                        "give the scenario more runs, widen the ranges, or ask for less");
            }
        }
    }

    private void failures() {
        landscape
                .at(IntStream.range(0, 2 * best.position().length)
                        .mapToObj(k -> best.with(
                                k / 2,
                                problem.decisions
                                        .get(k / 2)
                                        .moved(best.position()[k / 2], k % 2 == 0 ? -BESIDE : BESIDE)))
                        .toList())
                .stream()
                .filter(Candidate::failed)
                .findFirst()
                .ifPresent(plan -> warn(
                        Span.NONE,
                        "the best plan is next to plans whose runs fail, which may be all that stops it",
                        landscape.fault(plan) + "\nmend the model there, or end the range before it"));
    }

    private void plateau(int choice) {
        Decision decision = problem.decisions.get(choice);
        List<Candidate> slice = optimum.slice(choice);
        double noise = NOISE_RANGE * landscape.noise(best);
        if (slice.size() > 1 && slice.stream().allMatch(plan -> isLevel(plan, tie + noise))) {
            loose.set(choice);
            boolean before = problem.outcomes.measures().stream().anyMatch(Measure::isOfEquations);
            warn(
                    decision.at(),
                    "'" + decision.name() + "' makes no difference" + (noise > 0 ? " beyond chance" : "")
                            + " with the other choices at their best, so its value means nothing",
                    "check that it acts on what is measured, and within the time span"
                            + (before ? "; r0, rc and equilibrium are taken before any intervention" : ""));
            return;
        }
        int first = IntStream.range(0, slice.size())
                .filter(k -> slice.get(k).distance(best) == 0)
                .findFirst()
                .orElseThrow();
        int last = first;
        while (first > 0 && isLevel(slice.get(first - 1), tie)) {
            first--;
        }
        while (last < slice.size() - 1 && isLevel(slice.get(last + 1), tie)) {
            last++;
        }
        if (slice.get(first).distance(slice.get(last)) > GlobalSearch.APART) {
            loose.set(choice);
            warn(
                    decision.at(),
                    "any '" + decision.name() + "' from about "
                            + Numbers.rounded(slice.get(first).values()[choice], 3) + " to "
                            + Numbers.rounded(slice.get(last).values()[choice], 3) + " does as well",
                    "to prefer one, give it a small cost in the objective");
        }
    }

    private boolean isLevel(Candidate plan, double within) {
        return plan.isFeasible() && Math.abs(plan.cost() - best.cost()) <= within;
    }

    /** An end of a range matters if a search that may pass it does clearly better. */
    private void edges() {
        List<Decision> wider = IntStream.range(0, problem.decisions.size())
                .mapToObj(i -> problem.decisions.get(i).widened(loose.get(i) ? Double.NaN : best.values()[i]))
                .toList();
        if (wider.equals(problem.decisions)) {
            return;
        }
        Candidate beyond = new LocalSearch(
                        landscape.over(wider), Effort.of(problem).brief())
                .from(IntStream.range(0, wider.size())
                        .mapToDouble(i -> wider.get(i).position(best.values()[i]))
                        .toArray());
        List<Decision> passed = IntStream.range(0, wider.size())
                .filter(i -> beyond.values()[i] < problem.decisions.get(i).low()
                        || beyond.values()[i] > problem.decisions.get(i).high())
                .mapToObj(problem.decisions::get)
                .toList();
        if (beyond.isFeasible() && beyond.beats(best, tolerance) && !passed.isEmpty()) {
            boolean one = passed.size() == 1;
            warn(
                    passed.get(0).at(),
                    Spelling.list(passed.stream()
                                    .map(decision -> "'" + decision.name() + "'")
                                    .toList())
                            + (one ? " is at an end of its range" : " are at ends of their ranges")
                            + ", and a little beyond it "
                            + problem.objective.text() + " would be "
                            + Numbers.rounded(beyond.readings().get(0).value(), 4)
                            + ", not " + Numbers.rounded(best.readings().get(0).value(), 4),
                    "widen the range; or, if no more is possible, widen it and write the limit as a requirement: require "
                            + passed.get(0).name() + limitOf(passed.get(0)));
        }
    }

    private String limitOf(Decision decision) {
        double value = best.values()[problem.decisions.indexOf(decision)];
        return (value == decision.low() ? " >= " : " <= ") + Numbers.brief(value);
    }

    /** A rival is about as good and in a dip of its own, or else exactly as good. */
    private void rivals() {
        optimum.search.ends.stream()
                .filter(other -> isLevel(other, tolerance))
                .filter(other -> IntStream.range(0, best.position().length)
                        .anyMatch(i -> !loose.get(i)
                                && Math.abs(other.position()[i] - best.position()[i]) > GlobalSearch.APART))
                .limit(16)
                .filter(other -> isLevel(other, tie) || isParted(other))
                .findFirst()
                .ifPresent(other -> warn(
                        Span.NONE,
                        "a different plan is about as good: " + describe(other) + " gives "
                                + problem.objective.text() + " = "
                                + Numbers.brief(other.readings().get(0).value()) + ", against "
                                + Numbers.brief(best.readings().get(0).value()),
                        "choose between them on other grounds, by a narrower range, a requirement or a cost"));
    }

    private boolean isParted(Candidate other) {
        return landscape
                .at(DoubleStream.of(0.25, 0.5, 0.75)
                        .mapToObj(share -> IntStream.range(0, best.position().length)
                                .mapToDouble(
                                        i -> best.position()[i] + share * (other.position()[i] - best.position()[i]))
                                .toArray())
                        .toList())
                .stream()
                .anyMatch(between ->
                        between.violation() > 2 * GlobalSearch.APART || between.cost() > other.cost() + tolerance);
    }

    private String describe(Candidate plan) {
        return problem.design(plan.values()).describe(0);
    }

    private void warn(Span at, String message, String remedy) {
        optimum.warnings.add(Diagnostic.warning(Code.SWEEP_DOUBT, at, message, remedy));
    }
}
