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

    private Html.Assets assets = Html.Assets.NONE;

    HtmlReport(Report report) {
        this.report = report;
    }

    String page() {
        int firstSection = -1;
        for (Report.Element part : report.parts) {
            firstSection = firstSection < 0 && part instanceof Report.Section ? body.length() : firstSection;
            write(part);
        }
        if (sections.size() > 1) {
            body.insert(
                    firstSection,
                    IntStream.range(0, sections.size())
                            .mapToObj(i -> "<li><a href=\"#section-" + (i + 1) + "\">" + Html.escape(sections.get(i))
                                    + "</a></li>\n")
                            .collect(Collectors.joining(
                                    "",
                                    "<nav aria-label=\"Contents\"><strong>Contents</strong>\n<ol>\n",
                                    "</ol></nav>\n")));
        }
        return Html.document(
                report.title,
                "<main>\n<h1>" + Html.escape(report.title) + "</h1>\n" + body + "</main>\n",
                assets.after(Resources.text("report/report.css")));
    }

    private void write(Report.Element part) {
        if (part instanceof Report.Section section) {
            sections.add(section.title());
            body.append("<h2 id=\"section-")
                    .append(sections.size())
                    .append("\">")
                    .append(Html.escape(section.title()))
                    .append("</h2>\n");
        } else if (part instanceof Report.Prose prose) {
            body.append(Markdown.html(prose.markdown()));
        } else if (part instanceof Report.Tabular tabular) {
            body.append(Html.table(tabular.sheet()));
        } else if (part instanceof Report.Interactive it) {
            assets = it.live().assets();
            body.append(it.live().markup()).append("<div class=\"sir-still\">");
            write(it.still());
            body.append("</div>\n");
        } else if (part instanceof Report.Listing listing) {
            body.append("<p class=\"caption\">")
                    .append(Html.escape(listing.caption()))
                    .append("</p>\n<pre>")
                    .append(Html.escape(listing.text()))
                    .append("</pre>\n");
        } else if (part instanceof Report.Download download) {
            body.append("<p>").append(link(download)).append("</p>\n");
        } else if (part instanceof Report.Figure figure) {
            body.append("<figure")
                    .append(figure.isFormula() ? " class=\"formula\"" : "")
                    .append("><div class=\"scroll\">")
                    .append(figure.svg())
                    .append("</div>\n<figcaption><strong>Figure ")
                    .append(figure.number())
                    .append(".</strong> ")
                    .append(Html.escape(figure.caption()))
                    .append(
                            figure.isFormula()
                                    ? ""
                                    : (figure.caption().isBlank() ? "" : ". ") + Html.escape(figure.description()))
                    .append(figure.data().map(data -> " " + link(data)).orElse(""))
                    .append("</figcaption></figure>\n");
        }
    }

    private static String link(Report.Download download) {
        return "<a class=\"download\" download=\"" + download.name() + "\" href=\"data:text/csv;charset=utf-8;base64,"
                + Base64.getEncoder().encodeToString(download.csv().getBytes(StandardCharsets.UTF_8)) + "\">"
                + Html.escape(download.label()) + "</a>";
    }
}
