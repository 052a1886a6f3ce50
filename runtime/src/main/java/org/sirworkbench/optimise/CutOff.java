package org.sirworkbench.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.batch.Measurements;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.stats.RunningSummary;
import org.sirworkbench.time.TimeSpan;

/**
 * Looks for outcomes of the best plan that the end of the time span cuts off. A search is quick to find that putting an
 * epidemic off until after the end looks like preventing it.
 */
final class CutOff {
    /** A change below this share does not matter. */
    private static final double MATTERS = 0.01;

    /** A measure has a limit if doubling the time again changes it by less than this share of the first change. */
    private static final double SETTLING = 0.5;

    /** Longer runs have the same luck, so few show the difference. */
    private static final int MOST_RUNS = 100;

    private CutOff() {}

    static void check(Optimum optimum) {
        DecisionProblem problem = optimum.problem;
        TimeSpan time = problem.base.time();
        censored(optimum, Numbers.brief(time.to()));
        List<Measure> open = problem.outcomes.measures().stream()
                .filter(measure -> measure.isPeak()
                        || Set.of(Measure.Type.LAST, Measure.Type.TOTAL, Measure.Type.ATTACK_RATE)
                                .contains(measure.kind()))
                .toList();
        if (open.isEmpty()) {
            return;
        }
        int runs = Math.min(MOST_RUNS, problem.runs());
        double[] ends = DoubleStream.of(1, 2, 4)
                .map(times -> time.from() + times * (time.to() - time.from()))
                .toArray();
        List<Measurements> spans;
        try {
            spans = Arrays.stream(ends)
                    .mapToObj(end -> optimum.landscape.measure(problem.base.until(end), runs, 0, optimum.best.values()))
                    .toList();
        } catch (SirException tooLong) {
            return;
        }
        boolean flattered = isWorse(optimum, spans.get(0), spans.get(2), runs);
        for (Measure measure : open) {
            double[] values = spans.stream()
                    .mapToDouble(span -> RunningSummary.of(span.of(measure)).mean())
                    .toArray();
            // What is still falling, such as the last of the infected, matters only if the plan would look worse later.
            if (isCut(measure, values) && (flattered || values[2] > values[0])) {
                optimum.warnings.add(Diagnostic.warning(
                        Code.CUT_SHORT,
                        Span.NONE,
                        "the run ends too soon for the best plan: " + measure.name() + " is "
                                + Numbers.rounded(values[0], 4) + " by t = " + Numbers.brief(ends[0]) + ", but "
                                + Numbers.rounded(values[2], 4) + " by t = " + Numbers.brief(ends[2]),
                        "run for longer, or the plan may only put things off"
                                + (measure.kind() == Measure.Type.LAST
                                        ? "; if that time is meant, write value('" + measure.of() + "', "
                                                + Numbers.brief(ends[0]) + ")"
                                        : "")));
            }
        }
    }

    /** What grows for ever, such as a running cost or the cases of an endemic disease, is meant to be cut off. */
    private static boolean isCut(Measure measure, double[] values) {
        double change = Math.abs(values[2] - values[0]);
        double size = Math.max(Math.abs(values[0]), Math.abs(values[2]));
        boolean levelsOff = Math.abs(values[2] - values[1]) < SETTLING * Math.abs(values[1] - values[0]);
        return change > MATTERS * size && (measure.isPeak() || levelsOff);
    }

    private static boolean isWorse(Optimum optimum, Measurements early, Measurements late, int runs) {
        DecisionProblem problem = optimum.problem;
        List<Outcomes.Appraisal> before = problem.outcomes.reader(early).readAll(0, runs);
        List<Outcomes.Appraisal> after = problem.outcomes.reader(late).readAll(0, runs);
        return (problem.maximise ? -1 : 1)
                                * (after.get(0).value() - before.get(0).value())
                        > 0
                || IntStream.range(0, problem.limits.size())
                        .anyMatch(limit -> optimum.landscape.excess(after, limit)
                                > Math.max(0, optimum.landscape.excess(before, limit)));
    }

    private static void censored(Optimum optimum, String end) {
        List<Outcome> outcomes = optimum.problem.outcomes.all();
        IntStream.concat(
                        IntStream.of(0),
                        IntStream.range(0, optimum.problem.limits.size()).map(DecisionProblem::difference))
                .filter(k -> optimum.readings().get(k).censored())
                .forEach(k -> optimum.warnings.add(Diagnostic.warning(
                        Code.CUT_SHORT,
                        outcomes.get(k).at(),
                        "this is not known, for some runs of the best plan have not died out by t = " + end
                                + "; they are counted as dying out then",
                        "run for longer, or ask for what is known, as in min(extinctionTime, " + end
                                + ") or probability(extinctionTime <= " + end + ")")));
    }
}
