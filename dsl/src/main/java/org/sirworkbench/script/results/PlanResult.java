package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.optimise.Decision;
import org.sirworkbench.optimise.Optimum;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.PlanPlots;
import org.sirworkbench.report.PlanSummary;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.table.Table;

/** The best plan, as a script holds it. It is searched for when first asked about. */
public final class PlanResult extends Result {
    private static final List<String> KINDS = List.of("values", "choices", "requirements", "run");

    private final Supplier<Optimum> source;
    private final Set<String> dated;
    private final Span at;
    private Optimum known;
    private ScenarioResult scenario;

    /** @param dated the choices that were given as dates */
    public PlanResult(Session session, Supplier<Optimum> source, Set<String> dated, Span at) {
        super(session);
        this.dated = dated;
        this.source = source;
        this.at = at;
    }

    /** By name; a misspelt one is an error, and not null. A name that is chosen for each group gives a map by label. */
    public Map<String, Object> getChoices() {
        Map<String, Object> values = new LinkedHashMap<>();
        double[] best = optimum().choices();
        for (int i = 0; i < best.length; i++) {
            Decision decision = known.problem.decisions.get(i);
            boolean count = decision.isDiscrete() && best[i] == (int) best[i];
            values.put(decision.name(), count ? (Object) (int) best[i] : (Object) best[i]);
        }
        return new Choices(values);
    }

    /** The scenario with the choices in it. */
    public ScenarioResult getScenario() {
        if (scenario == null) {
            scenario = new ScenarioResult(
                    session,
                    optimum()
                            .scenario()
                            .derive()
                            .name(variableName().orElse(title()))
                            .build(),
                    List.of());
        }
        return scenario;
    }

    /** What was minimised or maximised. */
    public double getValue() {
        return optimum().objective().value();
    }

    /** The standard error of the value; 0 if there is no chance in it. */
    public double getSe() {
        return optimum().objective().error();
    }

    /** False if this is only the nearest plan to one that meets the requirements. */
    public boolean isFeasible() {
        return optimum().isFeasible();
    }

    /** The same rows as {@code csv} writes. */
    public TableResult getTable() {
        return new TableResult(session, title(), rows());
    }

    @Override
    @Internal
    public String title() {
        return isFeasible() ? "Best plan" : "Nearest plan";
    }

    @Override
    @Internal
    public Table rows() {
        return PlanSummary.table(optimum());
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return PlanSummary.sheets(optimum(), dated);
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("kind");
    }

    /** The user's titles and scales are for the first picture. */
    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        List<Picture> pictures = new ArrayList<>();
        for (String kind : args.option("kind").isPresent()
                ? args.names("kind")
                : KINDS.subList(PlanPlots.areAlike(optimum()) ? 0 : 1, KINDS.size())) {
            Supplier<Style> own = () -> pictures.isEmpty() ? style : Style.PLAIN;
            switch (kind) {
                case "values" -> pictures.add(PlanPlots.values(optimum(), rows(), own.get()));
                case "choices" -> pictures.add(PlanPlots.objective(optimum(), own.get()));
                case "requirements" ->
                    IntStream.range(0, optimum().problem.limits.size())
                            .filter(limit -> !known.problem
                                            .limits
                                            .get(limit)
                                            .left()
                                            .measures()
                                            .isEmpty()
                                    || args.option("kind").isPresent())
                            .forEach(limit -> pictures.add(PlanPlots.requirement(known, limit, own.get())));
                case "run" ->
                    pictures.addAll(getScenario()
                            .pictures(
                                    new Args(
                                            new WordUse("plot", args.at(), args.said.script(), List.of(), List.of()),
                                            "plot plan"),
                                    own.get()));
                default ->
                    throw new SirException(
                            Code.PICTURE,
                            args.required("kind").at(),
                            "there is no picture called '" + kind + "'",
                            Spelling.suggest(kind, KINDS, "the pictures are"));
            }
        }
        if (pictures.isEmpty()) {
            throw new SirException(
                    Code.PICTURE, args.at(), "this plan has no requirements to draw", "write: kind: 'choices'");
        }
        return pictures;
    }

    private Optimum optimum() {
        return session.answer(
                () -> {
                    known = known == null ? source.get() : known;
                    return known;
                },
                () -> known == null ? List.of() : known.warnings(),
                at);
    }

    private static final class Choices extends AbstractMap<String, Object> {
        private final Map<String, Object> values;

        Choices(Map<String, Object> values) {
            this.values = Collections.unmodifiableMap(values);
        }

        @Override
        public Set<Map.Entry<String, Object>> entrySet() {
            return values.entrySet();
        }

        @Override
        public Object get(Object key) {
            String name = String.valueOf(key).replace(", ", ",");
            Map<String, Object> groups = new LinkedHashMap<>();
            values.forEach((cell, value) -> {
                if (cell.startsWith(name + "[")) {
                    groups.put(cell.substring(name.length() + 1, cell.length() - 1), value);
                }
            });
            if (!values.containsKey(name) && groups.isEmpty()) {
                throw new SirException(
                        Code.NO_SUCH_RESULT,
                        "'" + name + "' was not chosen",
                        Spelling.suggest(name, values.keySet(), "the choices are"));
            }
            return groups.isEmpty() ? values.get(name) : new Choices(groups);
        }
    }
}
