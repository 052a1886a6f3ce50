package org.sirworkbench.fit;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.FilteredStates;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Series;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.work.Lazy;

/** What particle filters make of the data under some estimates. Each part is worked out when first asked for. */
public final class Filtered {
    private final Problem problem;
    private final int particles;
    private final Lazy<FilterLikelihood> likelihood;
    private final Lazy<FilteredStates> states;

    /**
     * @param values where the likelihood is taken
     * @param draws one for each of the filters that give the states
     */
    Filtered(Problem problem, double[] values, List<Draw> draws, int particles, int replicates, Jobs jobs) {
        this.problem = problem;
        this.particles = particles;
        likelihood =
                new Lazy<>(() -> new FilterLikelihood(problem.space().model(), values, particles, replicates, jobs));
        states = new Lazy<>(() -> new FilteredStates(problem.model, draws, particles, jobs));
    }

    /** At one point. */
    static Filtered at(Problem problem, double[] values, int particles, int replicates, Jobs jobs) {
        int filters = Math.min(replicates, Math.max(1, FilteredStates.SAMPLES / particles));
        return new Filtered(
                problem, values, Collections.nCopies(filters, Draw.of(values)), particles, replicates, jobs);
    }

    /** In each filter. */
    public int particles() {
        return particles;
    }

    public FilterLikelihood likelihood() {
        return likelihood.get();
    }

    public FilteredStates states() {
        return states.get();
    }

    List<Prediction> predictions() {
        return IntStream.range(0, problem.model.series().size())
                .mapToObj(s -> {
                    Series series = problem.model.series().get(s);
                    Function<String, Column<?>> column = name -> Column.of(name, states().of(s, name));
                    return new Prediction(
                            series.observation().column(),
                            new Table(List.of(
                                    Column.of("time", series.times()),
                                    Column.of("observed", series.values()),
                                    column.apply("fitted"),
                                    column.apply("lower"),
                                    column.apply("upper"),
                                    column.apply("residual"),
                                    Column.of("logLikelihood", likelihood().conditional(s)),
                                    Column.of("ess", likelihood().effectiveSizes(s)))),
                            new Table(List.of(
                                    Column.of("time", series.times()),
                                    column.apply("fitted"),
                                    column.apply("q025"),
                                    column.apply("q975"))));
                })
                .toList();
    }
}
