package org.sirworkbench.optimise;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.batch.Measurements;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.work.Workers;

/** The best choices that a search finds, and their outcomes in the scenario's own runs, which the search never saw. */
public final class Optimum {
    private static final int MOST_TIGHTENINGS = 6;

    /** About how many plans a search of a stochastic scenario tries for each choice. */
    private static final int USUAL_PLANS = 150;

    public final DecisionProblem problem;
    public final long plansTried;
    public final long plansFailed;

    final GlobalSearch search;
    final List<Diagnostic> warnings = new ArrayList<>();
    Landscape landscape;
    Candidate best;

    private final List<List<Candidate>> slices;
    private List<Outcomes.Appraisal> readings;
    private List<Diagnostic> runWarnings;

    /** Whether a requirement holds. */
    public enum Verdict {
        MET,
        /** The stochastic runs miss it, but by no more than chance might. */
        WITHIN_CHANCE,
        BROKEN
    }

    /**
     * One plan of those along a choice.
     *
     * @param sides the left side of each requirement
     * @param bounds the right side of each
     */
    public record Variation(double choice, double objective, double[] sides, double[] bounds, boolean allowed) {}

    public Optimum(DecisionProblem problem, long seed, Workers workers) {
        this.problem = problem;
        try {
            if (problem.isRandom()) {
                Measurements.foreseen(problem.base, (double) USUAL_PLANS * problem.decisions.size() * problem.runs());
            }
            search = new GlobalSearch(problem, seed, workers);
            plansTried = search.landscape.tally.tried;
            plansFailed = search.landscape.tally.failed;
            landscape = search.landscape;
            best = search.best();
            verify();
            // The search's solver is not the scenario's, so an answer that is on a limit may be just over it.
            for (int turn = 0;
                    turn < MOST_TIGHTENINGS && !problem.isRandom() && best.isFeasible() && !isFeasible();
                    turn++) {
                landscape = landscape.tightened(readings);
                best = new LocalSearch(landscape).from(best.position());
                verify();
            }
            slices = IntStream.range(0, problem.decisions.size())
                    .mapToObj(choice -> search.slice(landscape, best, choice))
                    .toList();
            warnings.addAll(runWarnings);
            new OptimumChecks(this).run();
            CutOff.check(this);
        } finally {
            workers.progress().update(1, 1);
        }
    }

    /** In the order of the problem's decisions. */
    public double[] choices() {
        return best.values().clone();
    }

    public Scenario scenario() {
        return inputs().toScenario();
    }

    public Outcomes.Appraisal objective() {
        return readings.get(0);
    }

    /** The left side of a requirement. */
    public Outcomes.Appraisal side(int limit) {
        return readings.get(DecisionProblem.left(limit));
    }

    /** Its right side. */
    public double bound(int limit) {
        return bound(readings, limit);
    }

    public Verdict verdict(int limit) {
        double excess = landscape.excess(readings, limit);
        if (excess <= 0) {
            return Verdict.MET;
        }
        return excess
                        <= Landscape.CLEARANCE
                                * readings.get(DecisionProblem.difference(limit))
                                        .error()
                ? Verdict.WITHIN_CHANCE
                : Verdict.BROKEN;
    }

    /** Whether no requirement is broken. */
    public boolean isFeasible() {
        return IntStream.range(0, problem.limits.size()).noneMatch(limit -> verdict(limit) == Verdict.BROKEN);
    }

    /** What comes of changing one choice, with the others at their best. */
    public List<Variation> variations(int choice) {
        return slices.get(choice).stream()
                .map(plan -> new Variation(
                        plan.values()[choice],
                        plan.readings().get(0).value(),
                        IntStream.range(0, problem.limits.size())
                                .mapToDouble(limit -> plan.readings()
                                        .get(DecisionProblem.left(limit))
                                        .value())
                                .toArray(),
                        IntStream.range(0, problem.limits.size())
                                .mapToDouble(limit -> bound(plan.readings(), limit))
                                .toArray(),
                        plan.isFeasible()))
                .toList();
    }

    /** Whether every plan there is was tried. */
    public boolean isExhaustive() {
        return search.exhaustive;
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    Inputs inputs() {
        return problem.design(best.values()).inputs(problem.base, 0);
    }

    List<Candidate> slice(int choice) {
        return slices.get(choice);
    }

    List<Outcomes.Appraisal> readings() {
        return readings;
    }

    private static double bound(List<Outcomes.Appraisal> readings, int limit) {
        return readings.get(DecisionProblem.left(limit)).value()
                - readings.get(DecisionProblem.difference(limit)).value();
    }

    /** Runs the best plan just as a script would. */
    private void verify() {
        Measurements measured;
        if (problem.isRandom()) {
            measured = landscape.measure(problem.base, problem.runs(), 0, best.values());
            runWarnings = Measurements.foreseen(inputs(), problem.runs());
        } else {
            Simulation run = Simulation.of(Inputs.of(scenario()));
            measured = new Measurements(problem.base, problem.design(best.values()), problem.outcomes.measures())
                    .takeFrom(run);
            runWarnings = run.warnings();
        }
        readings = problem.outcomes.reader(measured).readAll(0, problem.runs());
        measured.fault(0, problem.runs()).ifPresent(fault -> {
            throw new SirException(
                    Code.SWEEP,
                    "the best plan, " + problem.design(best.values()).describe(0) + ", fails when it is run afresh: "
                            + fault,
                    "run it as a scenario of its own, and narrow the ranges");
        });
    }
}
