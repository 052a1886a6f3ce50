package org.sirworkbench.page;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.Explorer;
import org.sirworkbench.explorer.ExplorerCharts;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Svg;
import org.sirworkbench.report.Html;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Resources;
import org.sirworkbench.typeset.Diagram;
import org.sirworkbench.typeset.Equations;

/** An exploration as HTML: a file of its own, or part of a report. */
public final class Page {
    private final Exploration offer;
    private final String data;
    private final Solved first;
    private final Picture still;

    /** Throws if a browser could not run it, or if what it opens with cannot be solved. */
    public Page(Exploration offer) {
        this.offer = offer;
        Map<String, PageData.Drawings> drawings = new LinkedHashMap<>();
        Map<List<Object>, PageData.Drawings> made = new HashMap<>();
        for (Exploration.Preset preset : offer.presets()) {
            Model model = preset.scenario().model();
            Labels labels = Labels.of(preset.scenario());
            drawings.put(
                    preset.name(),
                    made.computeIfAbsent(
                            List.of(model, labels),
                            key -> new PageData.Drawings(
                                    Svg.element(new Equations(model), "e" + drawings.size()),
                                    diagram(model, labels, "d" + drawings.size()))));
        }
        data = packed(PageFormat.write(new PageData(offer, drawings)));
        first = new Explorer(offer).solve(ExplorerState.START, false);
        Panels charts = ExplorerCharts.series(first, List.of());
        still = charts.charts().get(0);
    }

    /** Many good models are not made of flows. Their page says so in the diagram's place. */
    private static String diagram(Model model, Labels labels, String prefix) {
        try {
            return Svg.element(new Diagram(model, labels), prefix);
        } catch (SirException none) {
            return new Markup()
                    .element(
                            "p",
                            "There is no diagram: " + none.diagnostics().get(0).message() + ".")
                    .end();
        }
    }

    /** Throws unless the name is that of a web page. */
    public static void checkName(Path file) {
        if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.html?")) {
            throw new SirException(
                    Code.FILE,
                    "an explorer is written as a web page, not as '" + file.getFileName() + "'",
                    "end the name in .html");
        }
    }

    /** What is doubtful in the runs that it opens with. */
    public List<Diagnostic> warnings() {
        return first.warnings();
    }

    /** @param tell hears if the engine has to be built first */
    public String file(Consumer<String> tell) {
        Html.Assets assets = assets(tell);
        Markup html = new Markup()
                .open("main", "class", "sir-page")
                .element("h1", offer.title())
                .raw(markup(true))
                .open("div", "class", "sir-still")
                .raw(Svg.element(still, "s"));
        return Html.document(offer.title(), html.end(), assets.after(Resources.text("page/page.css")));
    }

    public Report.Live live(Consumer<String> tell) {
        return new Report.Live(markup(false), assets(tell), () -> file(tell), still);
    }

    private static Html.Assets assets(Consumer<String> tell) {
        // Neither of these may stand in a script element. In the program they occur only within strings.
        String script =
                Programs.text("page.js", tell).replace("</script", "<\\/script").replace("<!--", "<\\!--");
        return new Html.Assets(Resources.text("page/explorer.css"), script, packed(Programs.text("engine.js", tell)));
    }

    /** Gzip as Base64, which the browser itself unpacks. */
    static String packed(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    /** @param addressed whether it is alone on its page, and so can keep its state in the address */
    private String markup(boolean addressed) {
        Markup html = new Markup();
        if (!offer.text().isBlank()) {
            html.open("div", "class", "sir-text")
                    .raw(Markdown.html(offer.text()))
                    .close();
        }
        html.element(
                        "p",
                        "The sliders need JavaScript. In a preview, save this file and open it in a browser.",
                        "class",
                        "sir-waiting")
                .open("div", "class", "sir-explorer", "data-sir", data, "data-addressed", addressed, "hidden", true)
                .open("div", "class", "layout")
                .open("div", "class", "side");
        region(html, "picker");
        region(html, "sliders");
        html.close().open("div", "class", "shown").open("div", "class", "tabs", "role", "group", "aria-label", "View");
        Arrays.stream(Tab.values())
                .forEach(tab -> html.element("button", tab.label, "type", "button", "data-view", tab.key()));
        region(html.close(), "options");
        html.open("div", "class", "stage")
                .open(
                        "div",
                        "class",
                        "pointed",
                        "tabindex",
                        0,
                        "role",
                        "application",
                        "aria-label",
                        "Chart. The left and right arrow keys read its values.");
        region(html, "chart");
        html.element("div", "", "data-region", "tip", "aria-live", "polite")
                .close()
                .element("p", "Working…", "class", "working", "aria-hidden", "true")
                .close()
                .element("div", "", "data-region", "messages", "role", "alert");
        region(html, "sheets");
        html.element("div", "", "data-region", "spoken", "role", "status").open("div", "class", "actions");
        button(html, "pin", "Pin curves");
        button(html, "unpin", "Unpin");
        button(html, "reset", "Reset");
        button(html, "csv", "Save CSV");
        button(html, "png", "Save PNG");
        button(html, "svg", "Save SVG");
        button(html, "script", "Copy as script");
        if (addressed) {
            button(html, "link", "Copy link");
        }
        return html.close()
                .open("div", "class", "copied", "hidden", true)
                .element("p", "", "role", "status")
                .element("textarea", "", "readonly", true, "aria-label", "Text to copy")
                .end();
    }

    private static void region(Markup html, String name) {
        html.element("div", "", "data-region", name);
    }

    private static void button(Markup html, String action, String label) {
        html.element("button", label, "type", "button", "data-action", action);
    }
}
