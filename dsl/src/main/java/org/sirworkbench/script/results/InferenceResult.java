package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.fit.Filtered;
import org.sirworkbench.fit.Inference;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.FitPlots;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;

/**
 * What a fit, a posterior and a likelihood share: they are worked out when first asked for, and have several pictures.
 */
public abstract class InferenceResult<T extends Inference> extends Result {
    private final Problem problem;
    private final Supplier<T> source;
    private final Span at;
    private T known;
    private ScenarioResult scenario;

    InferenceResult(Session session, Problem problem, Supplier<T> source, Span at) {
        super(session);
        this.problem = problem;
        this.source = source;
        this.at = at;
    }

    /** What is asked, which is known before the answer. */
    @Internal
    public final Problem problem() {
        return problem;
    }

    /** The scenario with the estimates in it, ready for projections. */
    public ScenarioResult getScenario() {
        if (scenario == null) {
            scenario = new ScenarioResult(
                    session, ask(Inference::scenario).derive().name("Fitted").build(), List.of());
        }
        return scenario;
    }

    /** The same rows as {@code csv} writes. */
    public TableResult getTable() {
        return new TableResult(session, title(), rows());
    }

    /** The filtered states of a stochastic scenario: what the data up to each row say of the state then. */
    public TableResult getStates() {
        return new TableResult(
                session,
                "Filtered states",
                ask(result -> filtered(result, "states").states().table()));
    }

    /** In each filter of a stochastic scenario. */
    public int getParticles() {
        return ask(result -> filtered(result, "particles").particles());
    }

    /** The Monte Carlo standard error of a log-likelihood, which is 0 unless it is from filters. */
    static double se(Inference result) {
        return result.filtered()
                .map(filtered -> filtered.likelihood().estimate.se())
                .orElse(0.0);
    }

    /** A log-likelihood, with how it was estimated if it was. */
    static String described(Inference result, double logLikelihood) {
        return "Log-likelihood " + Rounding.number(logLikelihood, 5)
                + result.filtered()
                        .map(Filtered::likelihood)
                        .map(filters -> " ("
                                + (Double.isFinite(se(result))
                                        ? "standard error " + Rounding.number(se(result), 2) + ", "
                                        : "")
                                + "by " + filters.replicates
                                + (filters.replicates == 1 ? " filter of " : " filters of ")
                                + Rounding.number(filters.particles) + " particles)")
                        .orElse("");
    }

    private static Filtered filtered(Inference result, String wanted) {
        return result.filtered()
                .orElseThrow(() -> new SirException(
                        Code.NO_SUCH_RESULT,
                        "only a particle filter has " + wanted + ", and this scenario is not stochastic",
                        "add to the scenario: stochastic seed: 1"));
    }

    /** A note under a summary, and then the warnings. */
    static List<String> notes(Inference result, String... first) {
        return Stream.concat(
                        Stream.of(first),
                        result.warnings().stream().map(warning -> "Warning: " + warning.message() + "."))
                .toList();
    }

    /** The title of the picture of the data and the model. */
    String curveTitle() {
        return title();
    }

    /** Each picture by the name that {@code kind:} chooses it with. */
    Map<String, Function<T, Picture>> kinds(Style style) {
        Map<String, Function<T, Picture>> kinds = new LinkedHashMap<>();
        kinds.put("fit", result -> FitPlots.curves(curveTitle(), result, style));
        kinds.put("residuals", result -> FitPlots.residuals(result, style));
        if (problem.isStochastic()) {
            kinds.put("states", result -> FitPlots.states(result, style));
            kinds.put("filter", result -> FitPlots.filter(result, style));
        }
        return kinds;
    }

    /** Works something out from the result, and passes on its warnings. */
    @Internal
    public final <R> R ask(Function<T, R> question) {
        return session.answer(
                () -> {
                    known = known == null ? source.get() : known;
                    return question.apply(known);
                },
                () -> known == null ? List.of() : known.warnings(),
                at);
    }

    @Override
    @Internal
    public final List<String> plotOptions() {
        return List.of("kind");
    }

    /** The user's titles and scales are for the first picture. */
    @Override
    @Internal
    public final List<Picture> pictures(Args args, Style style) {
        Set<String> all = kinds(style).keySet();
        List<String> chosen = args.option("kind").isPresent() ? args.names("kind") : List.copyOf(all);
        chosen.stream().filter(kind -> !all.contains(kind)).forEach(kind -> {
            throw new SirException(
                    Code.PICTURE,
                    args.required("kind").at(),
                    "there is no picture called '" + kind + "'",
                    Spelling.suggest(kind, all, "the pictures are"));
        });
        return chosen.stream()
                .map(kind -> ask(
                        kinds(kind.equals(chosen.get(0)) ? style : Style.PLAIN).get(kind)))
                .toList();
    }
}
