package org.sirworkbench.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.batch.Measurements;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.expr.Op;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/** Tries plans, many at a time. Every plan has the same luck, so that in a stochastic scenario they can be compared. */
final class Landscape {
    /** A figure of stochastic runs must clear its limit by this many standard errors. */
    static final double CLEARANCE = 2;

    /** Past those of the scenario's own runs, which are kept for checking the answer. */
    private static final int SEARCH_STREAMS = 1 << 30;

    /** How near, in its scale, is equal. */
    private static final double EQUAL = 1e-7;

    /** The solver's tolerance for ranking plans, and for taking differences between them. */
    private static final double ROUGH = 1e-7;

    private static final double FINE = 1e-10;

    /** Ranking takes this share of the stochastic runs, but no fewer than the next. */
    private static final int ROUGH_SHARE = 8;

    private static final int FEWEST_ROUGH = 50;

    final DecisionProblem problem;
    final List<Decision> decisions;
    final PlanCount tally;
    private final Workers workers;
    private final boolean rough;

    /** Of the cost, and then of each limit. */
    private final double[] scales;

    /** What each limit must be cleared by. */
    private final double[] margins;

    /** Counts the plans that all the searches try, and shows their progress. */
    static final class PlanCount {
        private final Progress progress;
        private final long expected;
        long tried;
        long failed;

        PlanCount(Progress progress, long expected) {
            this.progress = progress;
            this.expected = expected;
        }

        /** How long a search takes is not known, so the end is neared ever more slowly. */
        synchronized void add(List<Candidate> plans) {
            tried += plans.size();
            failed += plans.stream().filter(Candidate::failed).count();
            progress.update(Math.min(999, (long) (-1000 * Math.expm1(-2.0 * tried / expected))), 1000);
        }
    }

    Landscape(DecisionProblem problem, Workers workers, PlanCount tally) {
        this(
                problem,
                problem.decisions,
                tally,
                workers,
                false,
                DoubleStream.generate(() -> 1).limit(1L + problem.limits.size()).toArray(),
                new double[problem.limits.size()]);
    }

    private Landscape(
            DecisionProblem problem,
            List<Decision> decisions,
            PlanCount tally,
            Workers workers,
            boolean rough,
            double[] scales,
            double[] margins) {
        this.problem = problem;
        this.decisions = decisions;
        this.tally = tally;
        this.workers = workers;
        this.rough = rough;
        this.scales = scales;
        this.margins = margins;
    }

    /** Quicker, and good enough to find the hills. */
    Landscape rough() {
        return new Landscape(problem, decisions, tally, workers, true, scales, margins);
    }

    Landscape over(List<Decision> others) {
        return new Landscape(problem, others, tally, workers, rough, scales, margins);
    }

    /** In units of how much the cost and the limits vary among these plans. */
    Landscape scaledTo(List<Candidate> sample) {
        double[] found = new double[scales.length];
        found[0] = spread(sample, plan -> plan.readings().get(0).value());
        for (int i = 0; i < margins.length; i++) {
            int limit = i;
            ToDoubleFunction<Candidate> difference = plan ->
                    plan.readings().get(DecisionProblem.difference(limit)).value();
            double spread = spread(sample, difference);
            double bound = median(
                    sample,
                    plan -> Math.abs(
                            plan.readings().get(DecisionProblem.left(limit)).value() - difference.applyAsDouble(plan)));
            found[1 + i] = bound > EQUAL * spread ? Math.min(spread, bound) : spread;
        }
        return new Landscape(problem, decisions, tally, workers, rough, found, margins);
    }

    /** With each limit that these readings break made stricter by more than they break it. */
    Landscape tightened(List<Outcomes.Appraisal> readings) {
        double[] more = margins.clone();
        Arrays.setAll(
                more,
                i -> excess(readings, i) > 0
                        ? 2 * (margins[i] + excess(readings, i)) + FINE * scales[1 + i]
                        : margins[i]);
        return new Landscape(problem, decisions, tally, workers, rough, scales, more);
    }

    /** By how much a limit is broken, as it was written. */
    double excess(List<Outcomes.Appraisal> readings, int limit) {
        return Arrays.stream(problem.limits.get(limit).signs())
                .mapToDouble(sign -> excess(readings, limit, sign))
                .max()
                .orElseThrow();
    }

    private double excess(List<Outcomes.Appraisal> readings, int limit, int sign) {
        Limit written = problem.limits.get(limit);
        double excess = sign * readings.get(DecisionProblem.difference(limit)).value();
        if (written.comparison() == Op.EQ) {
            return excess - EQUAL * scales[1 + limit];
        }
        return excess == 0 && written.isStrict() ? FINE * scales[1 + limit] : excess;
    }

    /** The standard error of a plan's cost. */
    double noise(Candidate plan) {
        return plan.readings().get(0).error() / scales[0];
    }

    Candidate at(double[] position) {
        return at(List.of(position)).get(0);
    }

    List<Candidate> at(List<double[]> positions) {
        int runs =
                rough ? Math.min(problem.runs(), Math.max(FEWEST_ROUGH, problem.runs() / ROUGH_SHARE)) : problem.runs();
        int most = Math.max(1, Design.MAX_RUNS / 16 / runs);
        List<Candidate> plans = new ArrayList<>();
        for (int from = 0; from < positions.size(); from += most) {
            Cancellation.check();
            List<Candidate> some = at(positions.subList(from, Math.min(positions.size(), from + most)), runs);
            tally.add(some);
            plans.addAll(some);
        }
        return plans;
    }

    private List<Candidate> at(List<double[]> positions, int runs) {
        double[][] snapped = new double[positions.size()][decisions.size()];
        double[][] values = new double[positions.size()][decisions.size()];
        for (int p = 0; p < values.length; p++) {
            for (int i = 0; i < decisions.size(); i++) {
                snapped[p][i] = decisions.get(i).snapped(positions.get(p)[i]);
                values[p][i] = decisions.get(i).value(snapped[p][i]);
            }
        }
        Outcomes.Appraiser reader = problem.outcomes.reader(measure(problem.base, runs, SEARCH_STREAMS, values));
        return IntStream.range(0, values.length)
                .mapToObj(p -> {
                    List<Outcomes.Appraisal> readings = reader.readAll(p * runs, runs);
                    return new Candidate(snapped[p], values[p], readings, terms(readings, runs));
                })
                .toList();
    }

    /** Why a plan fails. */
    String fault(Candidate plan) {
        Measurements runs = measure(problem.base, problem.runs(), SEARCH_STREAMS, plan.values());
        problem.outcomes.reader(runs).readAll(0, problem.runs());
        return "with " + problem.design(plan.values()).describe(0) + ": "
                + runs.fault(0, problem.runs()).orElse("the objective or a requirement is not a number");
    }

    Measurements measure(Inputs base, int runs, int firstStream, double[]... plans) {
        Design design = problem.design(plans);
        List<Measure> measures = problem.outcomes.measures();
        return problem.isRandom()
                ? new Measurements(base, design.repeated(runs, plan -> firstStream), measures)
                        .take(FINE, new Workers(workers.threads(), Progress.NONE))
                : new Measurements(base, design, measures).take(rough ? ROUGH : FINE);
    }

    private double[] terms(List<Outcomes.Appraisal> readings, int runs) {
        DoubleStream.Builder terms = DoubleStream.builder();
        terms.add((problem.maximise ? -1 : 1) * readings.get(0).value() / scales[0]);
        for (int i = 0; i < margins.length; i++) {
            double error =
                    readings.get(DecisionProblem.difference(i)).error() * Math.sqrt((double) runs / problem.runs());
            for (int sign : problem.limits.get(i).signs()) {
                terms.add((excess(readings, i, sign) + margins[i] + CLEARANCE * error) / scales[1 + i]);
            }
        }
        return terms.build().toArray();
    }

    /** The mean distance from the median, leaving out the furthest tenth unless the rest are all alike. */
    private static double spread(List<Candidate> sample, ToDoubleFunction<Candidate> of) {
        double middle = median(sample, of);
        double[] gaps = sample.stream()
                .filter(plan -> !plan.failed())
                .mapToDouble(plan -> Math.abs(of.applyAsDouble(plan) - middle))
                .sorted()
                .toArray();
        return DoubleStream.of(
                        2
                                * Arrays.stream(gaps)
                                        .limit(gaps.length - gaps.length / 10)
                                        .average()
                                        .orElse(0),
                        Arrays.stream(gaps).max().orElse(0),
                        Math.abs(middle))
                .filter(size -> size > 100 * ROUGH * Math.abs(middle))
                .findFirst()
                .orElse(1);
    }

    private static double median(List<Candidate> sample, ToDoubleFunction<Candidate> of) {
        return RunningSummary.of(sample.stream()
                        .filter(plan -> !plan.failed())
                        .mapToDouble(of)
                        .toArray())
                .quantile(0.5);
    }
}
