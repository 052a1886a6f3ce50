package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;

/** What a fit and a posterior share: they are worked out when first asked for, and have several pictures. */
public abstract class InferenceResult<T> extends Result {
    private final Supplier<T> source;
    private final Function<T, List<Diagnostic>> warnings;
    private final Span at;
    private T known;
    private ScenarioResult scenario;

    InferenceResult(Session session, Supplier<T> source, Function<T, List<Diagnostic>> warnings, Span at) {
        super(session);
        this.source = source;
        this.warnings = warnings;
        this.at = at;
    }

    /** The scenario with the estimates in it, ready for projections. */
    public ScenarioResult getScenario() {
        if (scenario == null) {
            scenario = new ScenarioResult(
                    session, ask(this::fitted).derive().name("Fitted").build(), List.of());
        }
        return scenario;
    }

    abstract Scenario fitted(T result);

    /** Each picture by the name that {@code kind:} chooses it with. */
    abstract Map<String, Function<T, Picture>> kinds(Style style);

    final <R> R ask(Function<T, R> question) {
        return session.answer(
                () -> {
                    known = known == null ? source.get() : known;
                    return question.apply(known);
                },
                () -> known == null ? List.of() : warnings.apply(known),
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
