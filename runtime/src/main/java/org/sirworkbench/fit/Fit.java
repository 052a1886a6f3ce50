package org.sirworkbench.fit;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.table.Table;

/** The maximum-likelihood fit of a {@link Problem}. */
public abstract sealed class Fit implements Inference permits TrajectoryFit, FilteredFit {
    /** Half the 95% point of chi-squared with one degree of freedom. */
    static final double CUTOFF = 1.920729410347062;

    final Problem problem;

    /** The estimates of the unknowns. */
    final double[] values;

    final Set<Diagnostic> warnings = new LinkedHashSet<>();

    /**
     * The drop in log-likelihood at values of an unknown across its interval and a little beyond.
     *
     * @param points the noisy drops that the curve was smoothed from, if it was
     * @param cutoff the drop at the ends of the interval
     */
    public record Profile(Table curve, Optional<Table> points, double cutoff) {}

    /** A 95% interval. */
    public record Bounds(double lower, double upper) {
        @Override
        public String toString() {
            return Numbers.brief(lower) + " to " + Numbers.brief(upper);
        }
    }

    Fit(Problem problem) {
        this.problem = problem;
        values = new double[problem.names.size()];
        warnings.addAll(problem.warnings);
    }

    /** Throws if a problem cannot be fitted. */
    public static void check(Problem problem) {
        problem.requireUnknowns();
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public double[] estimated() {
        return values.clone();
    }

    /** The names that were estimated, and not derived. */
    public List<String> unknowns() {
        return problem.names;
    }

    /** Of the unknowns, and then of what is derived. */
    public Map<String, Double> estimates() {
        Map<String, Double> estimates = new LinkedHashMap<>();
        problem.reported.forEach(name -> estimates.put(name, estimate(name)));
        return estimates;
    }

    public double estimate(String name) {
        int i = index(name);
        if (i < values.length) {
            return values[i];
        }
        double derived = problem.derived.get(i - values.length).at(new double[][] {values})[0];
        if (!Double.isFinite(derived)) {
            warn(
                    problem.placeOf(i),
                    "'" + name + "' is not a number at the estimates",
                    "look for a division by zero, or a measure that this run does not have");
        }
        return derived;
    }

    /** With its constants. For least squares, that of a normal distribution with the best sd. */
    public abstract double logLikelihood();

    /** Least squares counts its sd as one more parameter. */
    public double aic() {
        return 2 * (values.length + (problem.estimatesSd() ? 1 : 0)) - 2 * logLikelihood();
    }

    /** The number of values that were fitted. */
    public int observations() {
        return problem.size;
    }

    @Override
    public Scenario scenario() {
        return problem.fitted(values);
    }

    /** The 95% profile-likelihood interval. */
    public Bounds interval(String name) {
        if (!Double.isFinite(estimate(name))) {
            return new Bounds(Double.NaN, Double.NaN);
        }
        return bounds(index(name));
    }

    public abstract Profile profile(String name);

    @Override
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    /** The interval of an unknown or a derived quantity. */
    abstract Bounds bounds(int i);

    final int index(String name) {
        if (!problem.reported.contains(name)) {
            throw new SirException(
                    Code.NO_SUCH_RESULT,
                    "'" + name + "' was not estimated",
                    Spelling.suggest(name, problem.reported, "the estimates are"));
        }
        return problem.reported.indexOf(name);
    }

    /** @param position tells which bound */
    final void putOnBound(int i, double position) {
        values[i] = problem.scales[i].value(position * Double.POSITIVE_INFINITY);
        warn(
                problem.placeOf(i),
                "the estimate of '" + problem.names.get(i) + "' is on its bound, " + Numbers.brief(values[i]),
                "the best value may lie beyond it; widen the bounds if that makes sense");
    }

    final void warnOfNoEffect(int i) {
        warn(
                problem.placeOf(i),
                "the data cannot tell anything about '" + problem.names.get(i)
                        + "': it has no effect on what is observed, so it is not identifiable",
                "give it a fixed value instead");
    }

    /** @param message from the names of the unknowns */
    final void warnOfConfounding(List<Integer> confounded, UnaryOperator<String> message) {
        if (!confounded.isEmpty()) {
            warn(
                    problem.placeOf(confounded.get(0)),
                    message.apply(confounded.stream()
                            .map(i -> "'" + problem.names.get(i) + "'")
                            .collect(Collectors.joining(" and "))),
                    "fix one of them, or observe something more");
        }
    }

    final void warnOfOpenInterval(int i) {
        warn(
                problem.placeOf(i),
                "the interval of '" + problem.reported.get(i)
                        + "' reaches its bound, so the data do not limit it on that side",
                i < values.length
                        ? "that end is the bound you gave, not a finding"
                        : "that end is as far as its formula goes within the bounds you gave, not a finding");
    }

    final void warnOfBetterOptimum(int i) {
        warn(
                Span.NONE,
                "the fit did not converge: the profile of '" + problem.reported.get(i) + "' found a better optimum",
                "narrow the bounds, or try another seed:");
    }

    final void warn(Span at, String message, String remedy) {
        warnings.add(Diagnostic.warning(Code.FIT_DOUBT, at, message, remedy));
    }
}
