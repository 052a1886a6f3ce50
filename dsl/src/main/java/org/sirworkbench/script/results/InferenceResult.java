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
import org.sirworkbench.fit.Inference;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.FitPlots;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;

/**
 * What a fit, a posterior and a likelihood share: they are worked out when first asked for, and have several pictures.
 */
public abstract class InferenceResult<T extends Inference> extends Result {
    private final Supplier<T> source;
    private final Span at;
    private T known;
    private ScenarioResult scenario;

    InferenceResult(Session session, Supplier<T> source, Span at) {
        super(session);
        this.source = source;
        this.at = at;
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
        kinds.put("fit", result -> FitPlots.curves(curveTitle(), result.scenario(), result.predictions(), style));
        kinds.put("residuals", result -> FitPlots.residuals(result.scenario(), result.predictions(), style));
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
