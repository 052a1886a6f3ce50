package org.sirworkbench.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.ParticleCount;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Predictive;

/** The likelihood of a {@link Problem} that has no unknowns. */
public final class PointLikelihood implements Inference {
    private final Problem problem;
    private final Optional<Filtered> filtered;

    /** Of each series. */
    private final double[] parts;

    private final List<Diagnostic> warnings;

    public PointLikelihood(Problem problem) {
        this.problem = problem;
        filtered = Optional.empty();
        Predictive predictive = problem.model.predict(draws(1, 0));
        parts = IntStream.range(0, predictive.series().size())
                .mapToDouble(s -> IntStream.range(0, predictive.series().get(s).size())
                        .mapToDouble(row -> predictive.logDensity(s, row, 0))
                        .sum())
                .toArray();
        warnings = new ArrayList<>(problem.warnings);
        problem.impossibleValue(predictive).ifPresent(warnings::add);
        warnings.addAll(problem.runWarnings(new double[0]));
    }

    /** @param given the number of particles, if the script gave one */
    public PointLikelihood(Problem problem, OptionalInt given, int replicates, Jobs jobs) {
        this.problem = problem;
        double[] none = {};
        if (given.isEmpty()) {
            // A fault in the script would look like a want of particles, and ever more would be tried.
            new FilterLikelihood(problem.space().model(), none, Problem.PROBE, 1, jobs).requireNoFault();
        }
        int particles = ParticleCount.of(given, problem.space().model(), none, ParticleCount.Aim.LIKELIHOOD, jobs)
                .particles();
        filtered = Optional.of(Filtered.at(problem, none, particles, replicates, jobs));
        FilterLikelihood likelihood = filtered.get().likelihood();
        likelihood.requireNoFault();
        likelihood.requireSound();
        // The rows after a collapse have no likelihood.
        parts = IntStream.range(0, problem.series().size())
                .mapToDouble(s -> Arrays.stream(likelihood.conditional(s))
                        .filter(part -> !Double.isNaN(part))
                        .sum())
                .toArray();
        warnings = new ArrayList<>(problem.warnings);
        warnings.addAll(likelihood.warnings());
    }

    /** Throws if a problem has no likelihood. */
    public static void check(Problem problem) {
        problem.requireLikelihood("likelihood");
    }

    /** With its constants. */
    public double logLikelihood() {
        return Arrays.stream(parts).sum();
    }

    /** Of one series. */
    public double logLikelihood(int series) {
        return parts[series];
    }

    @Override
    public Optional<Filtered> filtered() {
        return filtered;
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
    public double[] estimated() {
        return new double[0];
    }

    @Override
    public List<Draw> draws(int count, long seed) {
        return Collections.nCopies(count, Draw.of());
    }

    @Override
    public List<Prediction> predictions() {
        return filtered.map(Filtered::predictions).orElseGet(() -> Prediction.of(problem, draws(1, 0), 1));
    }

    @Override
    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }
}
