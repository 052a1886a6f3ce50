package org.sirworkbench.report;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a report as one HTML page that needs no network, and runs a script only if it holds an explorer. */
final class HtmlReport {
    private final Report report;
    private final StringBuilder body = new StringBuilder();
    private final List<String> sections = new ArrayList<>();

    private int tables;
    private Html.Assets assets = Html.Assets.NONE;

    HtmlReport(Report report) {
        this.report = report;
    }

    String page() {
        int firstSection = -1;
        for (Report.Element part : report.parts) {
            firstSection = firstSection < 0 && part instanceof Report.Section ? body.length() : firstSection;
            write(part, "");
        }
        if (sections.size() > 1) {
            body.insert(
                    firstSection,
                    IntStream.range(0, sections.size())
                            .mapToObj(i ->
                                    "<li><a href=\"#section-" + (i + 1) + "\">" + line(sections.get(i)) + "</a></li>\n")
                            .collect(Collectors.joining(
                                    "",
                                    "<nav aria-label=\"Contents\"><strong>Contents</strong>\n<ol>\n",
                                    "</ol></nav>\n")));
        }
        String byline = report.byline.isEmpty() ? "" : "<p class=\"byline\">" + Html.escape(report.byline) + "</p>\n";
        return Html.document(
                report.title,
                "<main>\n<h1>" + line(report.title) + "</h1>\n" + byline + body + "</main>\n",
                assets.after(Resources.text("report/report.css")));
    }

    /** @param caption the user's, as markup; empty for none */
    private void write(Report.Element part, String caption) {
        if (part instanceof Report.Captioned it) {
            write(it.part(), Markdown.captionAsHtml(it.caption()));
        } else if (part instanceof Report.Section section) {
            sections.add(section.title());
            body.append("<h2 id=\"section-")
                    .append(sections.size())
                    .append("\">")
                    .append(line(section.title()))
                    .append("</h2>\n");
        } else if (part instanceof Report.Prose prose) {
            body.append(Markdown.html(prose.markdown())
                    .replace("<table>", "<div class=\"scroll\" tabindex=\"0\"><table>")
                    .replace("</table>", "</table></div>"));
        } else if (part instanceof Report.Tabular tabular) {
            Sheet sheet = tabular.sheet();
            body.append(Html.table(
                    caption.isEmpty() ? sheet : sheet.withTitleAsNote(),
                    caption.isEmpty()
                            ? Html.escape(sheet.title())
                            : "<strong>Table " + ++tables + ".</strong> " + caption,
                    tabular.own() ? HtmlReport::line : Html::escape));
        } else if (part instanceof Report.Interactive it) {
            assets = it.live().assets();
            body.append(it.live().markup()).append("<div class=\"sir-still\">");
            write(it.still(), "");
            // The still picture is hidden once the sliders work.
            body.append("</div>\n")
                    .append(
                            caption.isEmpty()
                                    ? ""
                                    : "<p class=\"note\">" + numbered(it.still().number()) + caption + "</p>\n");
        } else if (part instanceof Report.Listing listing) {
            body.append("<p class=\"caption\">")
                    .append(Html.escape(listing.caption()))
                    .append("</p>\n<pre>")
                    .append(Html.escape(listing.text()))
                    .append("</pre>\n");
        } else if (part instanceof Report.Download download) {
            body.append("<p>").append(link(download)).append("</p>\n");
        } else if (part instanceof Report.Illustration image) {
            body.append("<figure><img alt=\"" + Html.escape(image.description()) + "\""
                    + (image.width().isEmpty() ? "" : " style=\"width:" + image.width() + "\"") + " src=\"data:"
                    + image.file().type() + ";base64,"
                    + Base64.getEncoder().encodeToString(image.file().bytes())
                    + "\">\n<figcaption>" + numbered(image.number()) + caption + "</figcaption></figure>\n");
        } else if (part instanceof Report.Figure figure) {
            figure(figure, caption);
        }
    }

    private void figure(Report.Figure figure, String caption) {
        String title = Html.escape(figure.title());
        String automatic =
                figure.isFormula() ? title : title + (title.isBlank() ? "" : ". ") + Html.escape(figure.description());
        // What cannot be laid out again shrinks only while it can be read, and then scrolls.
        String drawing = figure.narrow().isEmpty()
                ? "<div class=\"scroll\" style=\"--width:" + figure.width() + "px\">" + figure.svg() + "</div>"
                : "<div class=\"wide\">" + figure.svg() + "</div><div class=\"narrow\">" + figure.narrow() + "</div>";
        body.append(figure.isFormula() ? "<figure class=\"formula\">" : "<figure>")
                .append(drawing)
                .append("\n<figcaption>")
                .append(numbered(figure.number()))
                .append(caption.isEmpty() ? automatic : caption)
                .append(figure.data().map(data -> " " + link(data)).orElse(""))
                .append("</figcaption></figure>\n");
    }

    private static String numbered(int figure) {
        return "<strong>Figure " + figure + ".</strong> ";
    }

    private static String line(String text) {
        return Mathematics.within(text, Html::escape, Mathematics::html);
    }

    private static String link(Report.Download download) {
        return "<a class=\"download\" download=\"" + download.name() + "\" href=\"data:text/csv;charset=utf-8;base64,"
                + Base64.getEncoder().encodeToString(download.csv().getBytes(StandardCharsets.UTF_8)) + "\">"
                + Html.escape(download.label()) + "</a>";
    }
}
