package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Predictive;

/** The likelihood of a {@link Problem} that has no unknowns. */
public final class PointLikelihood implements Inference {
    private final Problem problem;
    private final Predictive predictive;
    private final List<Diagnostic> warnings;

    public PointLikelihood(Problem problem) {
        this.problem = problem;
        predictive = problem.model.predict(draws(1, 0));
        warnings = new ArrayList<>(problem.warnings);
        problem.impossibleValue(predictive).ifPresent(warnings::add);
        warnings.addAll(problem.runWarnings(new double[0]));
    }

    /** Throws if a problem has no likelihood. */
    public static void check(Problem problem) {
        problem.requireLikelihood("likelihood");
    }

    /** With its constants. */
    public double logLikelihood() {
        return IntStream.range(0, predictive.series().size())
                .mapToDouble(this::logLikelihood)
                .sum();
    }

    /** Of one series. */
    public double logLikelihood(int series) {
        return IntStream.range(0, predictive.series().get(series).size())
                .mapToDouble(row -> predictive.logDensity(series, row, 0))
                .sum();
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public Scenario scenario() {
        return problem.scenario();
    }

    @Override
    public List<Draw> draws(int count, long seed) {
        return Collections.nCopies(count, Draw.of());
    }

    @Override
    public List<Prediction> predictions() {
        return Prediction.of(problem, draws(1, 0), 1);
    }

    @Override
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }
}
