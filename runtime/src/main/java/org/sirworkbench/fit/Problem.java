package org.sirworkbench.fit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.LogMean;
import org.sirworkbench.filter.Projection;
import org.sirworkbench.filter.SearchSpace;
import org.sirworkbench.filter.StateSpaceModel;
import org.sirworkbench.filter.WholePeople;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.Observation;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Series;
import org.sirworkbench.observation.SeriesReader;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.table.read.Data;

/** A scenario, data, what is unknown and how the data are observed: checked, and compiled once. */
@SuppressWarnings("serial")
public final class Problem implements Serializable {
    private static final int MOST_UNKNOWNS = 50;

    /** The particles of a filter that is only a trial. */
    static final int PROBE = 100;

    final List<Unknown> unknowns;
    final List<String> names;
    final Unknown.Transform[] scales;
    final List<DerivedQuantity> derived;
    /** The names of the unknowns, and then of what is derived. */
    final List<String> reported;
    /** Of the rows that have values. */
    final ObservationModel model;

    /** The number of values. */
    final int size;

    final List<Diagnostic> warnings = new ArrayList<>();

    private final transient List<Data> tables;
    private final List<Equation> params;
    private final List<Series> series;
    private final transient SeriesReader reader;
    private final Optional<SearchSpace> space;

    /** @param params the values of names that only the observations use */
    public Problem(
            Scenario scenario,
            List<Data> tables,
            List<Unknown> unknowns,
            List<Observation> observations,
            List<Equation> params,
            List<Formula> formulas) {
        if (observations.isEmpty()) {
            throw new SirException(
                    Code.FIT,
                    "this needs something to observe",
                    "write a line such as: observe cases: poisson(mean: infections)");
        } else if (unknowns.size() > MOST_UNKNOWNS) {
            throw new SirException(
                    Code.FIT,
                    "there are more than " + MOST_UNKNOWNS + " unknowns, which is the limit",
                    "give some of them fixed values");
        }
        this.tables = List.copyOf(tables);
        this.unknowns = List.copyOf(unknowns);
        this.params = List.copyOf(params);
        names = unknowns.stream().map(Unknown::name).toList();
        scales = unknowns.stream().map(Unknown::scale).toArray(Unknown.Transform[]::new);
        Scenario dated = DataAlignment.dated(scenario, tables);
        reader = new SeriesReader(
                dated,
                tables,
                observations,
                Stream.concat(names.stream(), params.stream().map(Equation::name))
                        .map(ObservationModel::baseName)
                        .collect(Collectors.toSet()));
        series = reader.read();
        List<Series> observed = series.stream().map(Series::observed).toList();
        size = observed.stream().mapToInt(Series::size).sum();
        if (size == 0) {
            throw new SirException(
                    Code.FIT,
                    observations.get(0).at(),
                    "there are no values to fit",
                    "every row of this column is missing");
        }
        model = model(dated, observed);
        derived = formulas.stream()
                .map(formula -> new DerivedQuantity(formula, model))
                .toList();
        reported = Stream.concat(names.stream(), formulas.stream().map(Formula::name))
                .toList();
        for (int i = names.size(); i < reported.size(); i++) {
            if (reported.indexOf(reported.get(i)) < i) {
                throw new SirException(
                        Code.FIT,
                        formulas.get(i - names.size()).at(),
                        "'" + reported.get(i) + "' is used twice, and each needs a row of its own",
                        "give this one another name");
            }
        }
        warnings.addAll(reader.warnings());
        for (int s = 0; s < series.size(); s++) {
            DataAlignment.review(
                            model,
                            s,
                            tableOf(series.get(s)),
                            scenario.time().start().isPresent())
                    .ifPresent(warnings::add);
        }
        warnings.addAll(model.warnings());
        space = scenario.chance().map(this::stochastic);
    }

    /** Whether its likelihood needs a particle filter. */
    public boolean isStochastic() {
        return space.isPresent();
    }

    /** The numbers that a stochastic search depends on. A small filter stands for those that only a run can find. */
    public String fingerprint() {
        double[] middle = values(new double[names.size()]);
        return Stream.concat(
                        Stream.of(
                                model.inputs().cells(),
                                middle,
                                values(DoubleStream.generate(() -> 1)
                                        .limit(middle.length)
                                        .toArray()),
                                new double[] {FilterLikelihood.once(space().model(), middle, PROBE, 0)}),
                        series.stream()
                                .flatMap(one -> Stream.concat(
                                        Stream.of(one.times(), one.starts(), one.values()),
                                        one.columns().values().stream())))
                .map(Arrays::toString)
                .collect(Collectors.joining());
    }

    /** The scenario as far as the data go at least, and on their calendar if it had none. */
    public Scenario scenario() {
        return model.scenario();
    }

    /** The names of the unknowns. */
    public List<String> names() {
        return names;
    }

    /** Each observed series, with every row of its table. */
    public List<Series> series() {
        return series;
    }

    /** The table that a series is from. */
    public Data tableOf(Series one) {
        return reader.tableOf(one.observation());
    }

    /** The distributions of these series under a scenario, in which each draw replaces the values of the unknowns. */
    public Predictive predict(Scenario scenario, List<Series> wanted, List<Draw> draws) {
        return model(DataAlignment.dated(scenario, tables), wanted).predict(draws);
    }

    /**
     * As {@link #predict}, for a stochastic scenario: runs go on from the states that the data leave under each draw.
     *
     * @param paths how many runs for each draw
     */
    public Predictive project(
            Scenario scenario, List<Series> wanted, List<Draw> draws, int particles, int paths, Jobs jobs) {
        Scenario dated = DataAlignment.dated(scenario, tables);
        return Projection.of(
                model(
                        dated,
                        Stream.concat(model.series().stream(), wanted.stream()).toList()),
                model(dated, wanted),
                draws,
                particles,
                paths,
                jobs);
    }

    /** The log-likelihood of the data under a stochastic scenario, with these values for the unknowns. */
    public LogMean filter(Scenario scenario, double[] values, int particles, Jobs jobs) {
        StateSpaceModel states = new StateSpaceModel(model(DataAlignment.dated(scenario, tables), model.series()));
        return new FilterLikelihood(states, values, particles, FilterLikelihood.REPLICATES, jobs).estimate;
    }

    /** Of a stochastic scenario. */
    SearchSpace space() {
        return space.orElseThrow();
    }

    void requireUnknowns() {
        if (unknowns.isEmpty()) {
            throw new SirException(
                    Code.FIT,
                    "this needs something to estimate",
                    "write a line such as: estimate R0: 1..10 (or in a posterior, prior R0: normal(3, 1)); with no unknowns, use likelihood");
        }
    }

    /** Throws if a series is observed by least squares. */
    void requireLikelihood(String word) {
        series.forEach(one -> one.observation().requireLikelihood(word));
    }

    /** Whether a series is observed by least squares. */
    boolean estimatesSd() {
        return series.stream().anyMatch(one -> one.observation().family() == Family.LEAST_SQUARES);
    }

    /** A warning of the first value to which the model gives no chance. */
    Optional<Diagnostic> impossibleValue(Predictive best) {
        for (int s = 0; s < series.size(); s++) {
            Series one = model.series().get(s);
            for (int row = 0; row < one.size(); row++) {
                if (best.rulesOut(s, row, 0)) {
                    return Optional.of(Diagnostic.warning(
                            Code.FIT_DOUBT,
                            one.observation().at(),
                            "the count " + Numbers.brief(one.values()[row]) + " at time "
                                    + Numbers.brief(one.times()[row]) + " is impossible, for its mean is "
                                    + Numbers.brief(Math.rint(best.centre(s, row, 0)))
                                    + "; the likelihood and AIC mean nothing",
                            "start the run earlier, estimate a starting value, or leave that row out"));
                }
            }
        }
        return Optional.empty();
    }

    /** What the ordinary driver has to say of a run with these values, if its total could drift from N. */
    List<Diagnostic> runWarnings(double[] values) {
        Inputs inputs = model.inputs();
        if (inputs.flat().start().implicitTotal().isEmpty()
                && scenario().normalized().isEmpty()) {
            return List.of();
        }
        for (int i = 0; i < values.length; i++) {
            inputs = inputs.with(names.get(i), values[i]);
        }
        try {
            Simulation run = Simulation.of(
                    Trajectory.of(inputs.until(model.end()), scenario().solver()));
            run.trajectory();
            return run.warnings();
        } catch (SirException onBound) {
            return List.of(Diagnostic.warning(
                    Code.FIT_DOUBT,
                    Span.NONE,
                    "the estimates cannot be solved as they stand: "
                            + onBound.diagnostics().get(0).message(),
                    "move the bounds away from values that the model cannot take"));
        }
    }

    /** Where the line of an unknown or a derived quantity is. */
    Span placeOf(int reportedAt) {
        return reportedAt < names.size()
                ? unknowns.get(reportedAt).at()
                : derived.get(reportedAt - names.size()).formula.at();
    }

    double logPrior(double[] values) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += scales[i].contains(values[i])
                    ? unknowns.get(i).range().logDensity(values[i])
                    : Double.NEGATIVE_INFINITY;
        }
        return Double.isFinite(sum) ? sum : Double.NEGATIVE_INFINITY;
    }

    double[] position(double[] values) {
        double[] position = new double[values.length];
        Arrays.setAll(position, i -> scales[i].position(values[i]));
        return position;
    }

    double[] values(double[] position) {
        double[] values = new double[position.length];
        Arrays.setAll(values, i -> scales[i].value(position[i]));
        return values;
    }

    /** The scenario with these values for the unknowns that are its own, and not the observations'. */
    Scenario fitted(double[] values) {
        Inputs fitted = Inputs.of(scenario());
        for (int i = 0; i < values.length; i++) {
            fitted = fitted.accepts(names.get(i))
                    ? fitted.with(names.get(i), isStochastic() ? space().model().taken(i, values[i]) : values[i])
                    : fitted;
        }
        return fitted.toScenario();
    }

    private SearchSpace stochastic(StochasticSettings chance) {
        requireLikelihood("a stochastic scenario");
        StateSpaceModel states = new StateSpaceModel(model);
        // This refuses what no stochastic run could take, such as half a person. A search steers clear of a negative
        // start.
        Inputs middle = states.inputs(values(new double[names.size()]));
        if (names.isEmpty()
                || Arrays.stream(middle.flat().layout().compartmentsOf(middle.started()))
                        .allMatch(start -> start >= 0)) {
            middle.simulator(chance);
            warnings.addAll(middle.prepared()
                    .reactions()
                    .warnings(
                            middle.started(),
                            chance,
                            new double[middle.flat().compartments().size()]));
        }
        for (DerivedQuantity quantity : derived) {
            if (!quantity.formula.measures().stream()
                    .allMatch(measure -> measure.kind().isOfInfection())) {
                warnings.add(Diagnostic.warning(
                        Code.FIT_DOUBT,
                        quantity.formula.at(),
                        "'" + quantity.formula.name()
                                + "' is measured on the solution of the equations, for it differs from one stochastic run to the next",
                        "for its spread over runs, sweep the fitted scenario"));
            }
        }
        return new SearchSpace(states, unknowns.stream().map(Unknown::range).toList(), List.of(scales));
    }

    private ObservationModel model(Scenario scenario, List<Series> wanted) {
        return new ObservationModel(
                scenario.chance().isPresent() ? WholePeople.rounded(scenario, names) : scenario,
                wanted,
                params,
                IntStream.range(0, names.size())
                        .mapToObj(i -> new Equation(
                                Expr.name(names.get(i)).placed(unknowns.get(i).at()), Expr.number(scales[i].middle())))
                        .toList());
    }
}
