package org.sirworkbench.page;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.Explorer;
import org.sirworkbench.explorer.ExplorerCharts;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.picture.FileNames;
import org.sirworkbench.report.Html;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Table;

/** Answers a page's requests. It is plain Java, so the same code runs in the browser's worker and in tests. */
public final class Engine {
    /** The font in which to measure text, as CSS. */
    public static final String FONT = SvgFigure.TEXT + "px " + SvgFigure.FONT;

    /** The parts of an answer that are no regions of the page. */
    public static final String FILE_NAME = "file";

    public static final String CONTENT = "content";

    /** More cells than this at once would hold up the page. */
    private static final int CELLS_AT_ONCE = 1500;

    private static final int MOST_PARTS = 500;
    private static final int DIGITS = 7;

    private final PageData data;
    private final Explorer explorer;
    private final ToDoubleFunction<String> measure;
    private Optional<SvgFigure> drawn = Optional.empty();

    /** @param measure the width of some text in {@link #FONT} */
    public Engine(PageData data, ToDoubleFunction<String> measure) {
        this.data = data;
        this.measure = measure;
        explorer = new Explorer(data.offer());
    }

    /** The markup for regions of the page by their names, or a file. After a fault only the messages change. */
    public Map<String, String> answer(Request request) {
        ExplorerState state = request.state();
        Choice choice = explorer.choice(state);
        try {
            return switch (request.subject()) {
                case SLIDERS ->
                    Map.of("picker", Forms.picker(explorer.choices(), choice), "sliders", Forms.sliders(choice, state));
                case OPTIONS -> Map.of("options", Forms.options(choice, state));
                case VIEW -> view(explorer.solve(state, false), request);
                case POINT ->
                    Map.of(
                            "tip",
                            drawn.map(figure -> figure.pointAt(request.x(), request.y()))
                                    .orElse(""));
                case CSV -> file(choice, Csv.text(explorer.solve(state, false).table()));
                case SVG, PNG -> file(choice, picture(explorer.solve(state, false), request));
                case SCRIPT -> file(choice, explorer.solve(state, false).script());
            };
        } catch (SirException fault) {
            return Map.of("messages", messages(fault.diagnostics(), drawn.isPresent() ? Solved.STALE : ""));
        }
    }

    private Map<String, String> view(Solved solved, Request request) {
        Tab tab = Tab.of(solved.state());
        boolean charted = tab == Tab.SERIES || tab == Tab.PHASE;
        Optional<SvgFigure> figure = charted ? Optional.of(figure(solved, request)) : Optional.empty();
        List<Solved.Figures> figures = charted ? solved.figures() : List.of();
        String sheets = switch (tab) {
            case SERIES, PHASE -> figures(figures);
            case STATISTICS -> solved.statistics().stream().map(Html::table).collect(Collectors.joining());
            case TABLE -> rows(solved);
            case EQUATIONS -> drawings(solved, PageData.Drawings::equations) + Html.table(solved.values());
            case DIAGRAM -> drawings(solved, PageData.Drawings::diagram);
        };
        drawn = figure;
        return Map.of(
                "chart", figure.map(SvgFigure::markup).orElse(""),
                "tip", "",
                "sheets", sheets,
                "spoken", spoken(figures),
                "messages", messages(solved.warnings(), ""));
    }

    private SvgFigure figure(Solved solved, Request request) {
        Panels panels = Tab.of(solved.state()) == Tab.PHASE
                ? alone(ExplorerCharts.phase(solved))
                : ExplorerCharts.series(solved, List.of());
        return new SvgFigure(panels, request.x(), request.y(), measure);
    }

    private static Panels alone(Chart chart) {
        return new Panels(chart.title(), chart.description(), List.of(chart), Optional::empty);
    }

    private String picture(Solved solved, Request request) {
        PageData.Drawings drawings = data.drawings().get(solved.runs().get(0).name());
        return switch (Tab.of(solved.state())) {
            case EQUATIONS -> drawings.equations();
            case DIAGRAM -> drawings.diagram().startsWith("<svg") ? drawings.diagram() : drawings.equations();
            default -> figure(solved, request).markup();
        };
    }

    private String drawings(Solved solved, Function<PageData.Drawings, String> kind) {
        List<Exploration.Preset> models = solved.choice().models();
        Markup html = new Markup();
        for (Exploration.Preset preset : models) {
            if (models.size() > 1) {
                html.element("p", preset.name(), "class", "caption");
            }
            html.open("div", "class", "drawing", "tabindex", 0)
                    .raw(kind.apply(data.drawings().get(preset.name())))
                    .close();
        }
        return html.end();
    }

    private static String figures(List<Solved.Figures> figures) {
        Markup html = new Markup();
        for (Solved.Figures line : figures) {
            html.open("div", "class", line.derived() ? "figures derived" : "figures");
            if (!line.whose().isEmpty()) {
                html.element("b", line.whose());
            }
            html.open("dl");
            line.values()
                    .forEach(value -> html.open("div")
                            .element("dt", value.label())
                            .element("dd", value.text())
                            .close());
            html.close().close();
        }
        return html.end();
    }

    /** What a screen reader says once a slider rests. */
    private static String spoken(List<Solved.Figures> figures) {
        return new Markup()
                .text(figures.stream()
                        .filter(line -> !line.derived())
                        .map(line -> line.values().stream()
                                .map(value -> value.label() + " " + value.text())
                                .collect(Collectors.joining(", ", line.whose() + " ", ".")))
                        .collect(Collectors.joining(" ")))
                .end();
    }

    private static String rows(Solved solved) {
        Table table = solved.table();
        int each = Math.max(10, CELLS_AT_ONCE / table.names().size() / 10 * 10);
        int parts = (table.size() - 1) / each + 1;
        double asked =
                Numbers.parse(solved.state().get(ExplorerState.ROW).orElse("1")).orElse(1);
        int first = each * (int) Math.max(0, Math.min(parts - 1, (asked - 1) / each));
        Map<String, String> ranges = new LinkedHashMap<>();
        for (int part = 0; part < parts; part++) {
            if (part % ((parts - 1) / MOST_PARTS + 1) == 0 || part * each == first) {
                int from = part * each + 1;
                ranges.put(String.valueOf(from), from + " to " + Math.min(table.size(), from + each - 1));
            }
        }
        Markup html = new Markup();
        if (parts > 1) {
            Forms.select(html, "Rows", ExplorerState.ROW, ranges, String.valueOf(first + 1));
        }
        List<List<String>> rows = IntStream.range(first, Math.min(table.size(), first + each))
                .mapToObj(row -> table.columns().stream()
                        .map(column -> column.get(row) instanceof Double number
                                ? number.isNaN() ? "" : Numbers.rounded(number, DIGITS)
                                : column.get(row).toString())
                        .toList())
                .toList();
        return html.raw(Html.table(Sheet.ofText(solved.choice().name(), table.names(), rows, List.of())))
                .end();
    }

    /** The message for a fault that is none of the model's. */
    public static String failure(String reason) {
        return messages(
                List.of(Diagnostic.error(
                        Code.OUR_FAULT,
                        Span.NONE,
                        "this browser could not do it: " + reason,
                        "try a shorter run, or the window")),
                "");
    }

    /** @param more a last sentence; may be empty */
    private static String messages(List<Diagnostic> diagnostics, String more) {
        Markup html = new Markup();
        diagnostics.forEach(said -> html.element("p", Solved.say(said), "class", said.isError() ? "error" : "warning"));
        return more.isEmpty()
                ? html.end()
                : html.element("p", more, "class", "error").end();
    }

    private static Map<String, String> file(Choice choice, String content) {
        return Map.of(FILE_NAME, FileNames.safe(choice.name()), CONTENT, content);
    }
}
