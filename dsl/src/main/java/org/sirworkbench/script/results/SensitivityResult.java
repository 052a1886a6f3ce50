package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sirworkbench.batch.Sensitivity;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.SweepPlots;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;

/** A sensitivity analysis, as a script holds it. */
public final class SensitivityResult extends Result {
    private final Sensitivity sensitivity;
    private final Span at;

    public SensitivityResult(Session session, Sensitivity sensitivity, Span at) {
        super(session);
        this.sensitivity = sensitivity;
        this.at = at;
    }

    /** The share of a measure's variance that one name accounts for alone. */
    public double first(String measure, String name) {
        return ask(() -> sensitivity.of(measure, name).first().value());
    }

    /** The share that it accounts for with all its interactions. */
    public double total(String measure, String name) {
        return ask(() -> sensitivity.of(measure, name).total().value());
    }

    /** The indices with their 95% intervals. */
    public TableResult getTable() {
        return new TableResult(session, title(), rows());
    }

    @Override
    @Internal
    public String title() {
        return "Sobol indices, with 95% intervals";
    }

    @Override
    @Internal
    public Table rows() {
        return ask(sensitivity::table);
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        Table table = rows();
        Function<Sensitivity.Estimate, String> text = estimate -> String.format(
                        Locale.ROOT, "%.3f (%.3f to %.3f)", estimate.value(), estimate.lower(), estimate.upper())
                .replace("-0.000", "0.000");
        List<List<String>> rows = sensitivity.measures().stream()
                .flatMap(measure -> sensitivity.names().stream()
                        .map(name -> List.of(
                                measure,
                                name,
                                text.apply(sensitivity.of(measure, name).first()),
                                text.apply(sensitivity.of(measure, name).total()))))
                .toList();
        return List.of(
                new Sheet(title(), List.of("Measure", "Name", "First order", "Total"), rows, notes(), () -> table));
    }

    private List<String> notes() {
        String chance =
                "; '" + sensitivity.names().get(sensitivity.names().size() - 1) + "' is the share that is due to ";
        return switch (sensitivity.runsPerValue()) {
            case 0 -> List.of();
            case 1 ->
                List.of("These are shares of the variance of single stochastic runs, and nothing is averaged" + chance
                        + "their luck. For the shares of an average, measure mean(…).");
            default ->
                List.of("Each value is a figure of " + Rounding.number(sensitivity.runsPerValue()) + " stochastic runs"
                        + chance + "its sampling error.");
        };
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("show");
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        return ask(() -> (args.names("show").isEmpty() ? sensitivity.measures() : args.names("show"))
                .stream()
                        .<Picture>map(
                                measure -> SweepPlots.of(sensitivity, measure).styled(style))
                        .toList());
    }

    private <T> T ask(Supplier<T> answer) {
        return session.answer(answer, sensitivity::warnings, at);
    }
}
