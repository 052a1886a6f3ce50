package org.sirworkbench.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.observation.Readings.SeriesRow;
import org.sirworkbench.observation.Series;

/** The log-likelihood at one point, from several independent filters, and how they fared at each row. */
public final class FilterLikelihood {
    /** The usual number of filters. */
    public static final int REPLICATES = 10;

    /** A row whose weight rests on fewer particles than this has likely missed those that matter. */
    private static final double FEW = 3;

    /** With a larger standard error, likelihoods cannot be compared. */
    private static final double UNCERTAIN = 1;

    public final int particles;
    public final int replicates;
    public final LogMean estimate;

    /** Why the first particle that failed did so. It has no weight. */
    private final Optional<SirException> fault;

    private final StateSpaceModel model;

    /** By series and row. */
    private final double[][] conditional;

    private final double[][] effective;
    private final Optional<SirException> refusal;

    /** The furthest row at which a filter collapsed. */
    private final int collapse;

    /** What is kept of one filter. */
    private record Pass(
            double[] soFar,
            double[] effective,
            int collapse,
            Optional<SirException> fault,
            Optional<SirException> refusal) {}

    public FilterLikelihood(StateSpaceModel model, double[] values, int particles, int replicates, Jobs jobs) {
        this.model = model;
        this.particles = particles;
        this.replicates = replicates;
        int rows = model.weighed.size();
        List<Pass> passes = jobs.run("Filtering", 0, replicates, job -> {
            ParticleFilter filter = ParticleFilter.of(
                            model, values, particles, ParticleFilter.PassKind.ROWS, job.seed(), job.threads())
                    .finish(job.progress());
            return new Pass(
                    IntStream.range(0, rows).mapToDouble(filter::logLikelihood).toArray(),
                    IntStream.range(0, rows).mapToDouble(filter::effectiveSize).toArray(),
                    filter.collapse(),
                    filter.particles.fault(),
                    filter.refusal());
        });
        estimate = LogMean.of(
                passes.stream().mapToDouble(pass -> pass.soFar[rows - 1]).toArray());
        fault = passes.stream().flatMap(pass -> pass.fault.stream()).findFirst();
        refusal = passes.stream().flatMap(pass -> pass.refusal.stream()).findFirst();
        collapse = passes.stream().mapToInt(Pass::collapse).max().orElseThrow();
        conditional = model.observations.series().stream()
                .map(one -> new double[one.size()])
                .toArray(double[][]::new);
        effective = Arrays.stream(conditional).map(double[]::clone).toArray(double[][]::new);
        double before = 0;
        for (int n = 0; n < rows; n++) {
            int at = n;
            SeriesRow row = model.weighed.get(n);
            double after = LogMean.logMean(
                    passes.stream().mapToDouble(pass -> pass.soFar[at]).toArray(), -1);
            conditional[row.series()][row.row()] = after - before;
            effective[row.series()][row.row()] = before == Double.NEGATIVE_INFINITY
                    ? Double.NaN
                    : passes.stream().mapToDouble(pass -> pass.effective[at]).sum() / replicates;
            before = after;
        }
    }

    /** One filter's estimate. Values at which a run cannot start have no likelihood. */
    public static double once(StateSpaceModel model, double[] values, int particles, long seed) {
        return once(model, values, particles, new Jobs.JobContext(0, seed, 1, share -> {}));
    }

    static double once(StateSpaceModel model, double[] values, int particles, Jobs.JobContext job) {
        return ParticleFilter.of(
                        model, values, particles, ParticleFilter.PassKind.LIKELIHOOD, job.seed(), job.threads())
                .finish(job.progress())
                .logLikelihood();
    }

    /** The estimate of several filters, one after another. */
    static LogMean repeated(
            StateSpaceModel model, double[] values, int particles, int replicates, Jobs.JobContext job) {
        return LogMean.of(IntStream.range(0, replicates)
                .mapToDouble(k -> once(model, values, particles, job.part(k, 1.0 / replicates)))
                .toArray());
    }

    /** Of each row of a series, given all that came before it. Over all series they sum to the whole. */
    public double[] conditional(int series) {
        return conditional[series].clone();
    }

    /** The effective sample size after each row of a series, on average over the filters. */
    public double[] effectiveSizes(int series) {
        return effective[series].clone();
    }

    /** Whether every filter lost all its particles. */
    public boolean hasCollapsed() {
        return estimate.value() == Double.NEGATIVE_INFINITY;
    }

    /** Throws if any particle failed. */
    public void requireNoFault() {
        if (fault.isPresent()) {
            throw fault.get();
        }
    }

    /** Throws if the filters collapsed for a fault in the script, and not for want of luck. */
    public void requireSound() {
        if (hasCollapsed() && fault.or(() -> refusal).isPresent()) {
            throw fault.or(() -> refusal).orElseThrow();
        }
    }

    /** Throws if the filters collapsed at the best values that a search could find. */
    public void requirePossible() {
        requireSound();
        if (hasCollapsed()) {
            Diagnostic why = doubt(
                    "no values that were tried make the data possible, and the filter collapsed at the best of them");
            throw new SirException(Code.NO_FIT, why.at(), why.message(), why.remedy());
        }
    }

    /** Present if some particles had no weight because of a fault. */
    public Optional<Diagnostic> faultWarning() {
        return fault.or(() -> refusal)
                .map(why -> why.diagnostics().get(0))
                .map(why -> Diagnostic.warning(
                        Code.FIT_DOUBT,
                        why.at(),
                        "some particles were given no weight, because " + why.message(),
                        why.remedy()));
    }

    /** That, and one of a collapse or of an estimate that cannot be trusted. */
    public List<Diagnostic> warnings() {
        List<Diagnostic> warnings = new ArrayList<>(faultWarning().stream().toList());
        if (hasCollapsed()) {
            warnings.add(doubt("the filter collapsed, so the log-likelihood is -Infinity"));
        } else if (effectiveSize(worst()) < Math.min(FEW, particles / 2.0)) {
            warnings.add(doubt("the filter nearly collapsed, so the log-likelihood may be too low"));
        } else if (estimate.se() > UNCERTAIN) {
            warnings.add(doubt(
                    "the log-likelihood is uncertain, with a standard error of " + Numbers.rounded(estimate.se(), 2)));
        }
        return warnings;
    }

    /** A warning that goes on to name the row at which the filters fared worst, and what to try. */
    public Diagnostic doubt(String problem) {
        SeriesRow row = worst();
        Series series = model.seriesOf(row);
        return Diagnostic.warning(
                Code.FIT_DOUBT,
                series.observation().at(),
                problem + ": " + (hasCollapsed() ? "none" : "in effect only " + Numbers.rounded(effectiveSize(row), 2))
                        + " of " + particles
                        + " particles could give the value " + Numbers.brief(row.value()) + " of '"
                        + series.observation().column() + "' at time " + Numbers.brief(series.times()[row.row()])
                        + model.observations
                                .scenario()
                                .calendar()
                                .map(calendar -> " (" + calendar.date(series.times()[row.row()]) + ")")
                                .orElse(""),
                "check that row, and leave it blank if it is wrong. Or try one of these:\nmore particles, as in particles: "
                        + Math.min(ParticleCount.LIMIT, 10L * particles)
                        + "\ndata that scatter more: negBinomial, or a small background added to the mean\na model with more chance in it: imported cases, or noise");
    }

    private SeriesRow worst() {
        return hasCollapsed()
                ? model.weighed.get(collapse)
                : model.weighed.stream()
                        .min(Comparator.comparingDouble(this::effectiveSize))
                        .orElseThrow();
    }

    private double effectiveSize(SeriesRow row) {
        return effective[row.series()][row.row()];
    }
}
