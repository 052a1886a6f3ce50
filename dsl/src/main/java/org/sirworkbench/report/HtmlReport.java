package org.sirworkbench.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.io.TextFile;

/** Writes a report as one HTML page that needs no network and runs no script. */
final class HtmlReport {
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private final Report report;
    private final StringBuilder body = new StringBuilder();
    private final List<String> sections = new ArrayList<>();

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
                            .mapToObj(i -> "<li><a href=\"#section-" + (i + 1) + "\">" + escape(sections.get(i))
                                    + "</a></li>\n")
                            .collect(Collectors.joining(
                                    "",
                                    "<nav aria-label=\"Contents\"><strong>Contents</strong>\n<ol>\n",
                                    "</ol></nav>\n")));
        }
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY
                + "\">\n<link rel=\"icon\" href=\"data:,\">\n<title>" + escape(report.title) + "</title>\n<style>\n"
                + style()
                + "</style>\n</head>\n<body>\n<main>\n<h1>" + escape(report.title) + "</h1>\n" + body
                + "</main>\n</body>\n</html>\n";
    }

    private void write(Report.Element part) {
        if (part instanceof Report.Section section) {
            sections.add(section.title());
            body.append("<h2 id=\"section-")
                    .append(sections.size())
                    .append("\">")
                    .append(escape(section.title()))
                    .append("</h2>\n");
        } else if (part instanceof Report.Prose prose) {
            body.append(Markdown.html(prose.markdown()));
        } else if (part instanceof Report.Tabular tabular) {
            table(tabular.sheet());
        } else if (part instanceof Report.Listing listing) {
            body.append("<p class=\"caption\">")
                    .append(escape(listing.caption()))
                    .append("</p>\n<pre>")
                    .append(escape(listing.text()))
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
                    .append(escape(figure.caption()))
                    .append(
                            figure.isFormula()
                                    ? ""
                                    : (figure.caption().isBlank() ? "" : ". ") + escape(figure.description()))
                    .append(figure.data().map(data -> " " + link(data)).orElse(""))
                    .append("</figcaption></figure>\n");
        }
    }

    private void table(Sheet sheet) {
        List<String> aligned = IntStream.range(
                        0,
                        sheet.rows().isEmpty()
                                ? sheet.header().size()
                                : sheet.rows().get(0).size())
                .mapToObj(column -> sheet.isNumeric(column) ? " class=\"number\"" : "")
                .toList();
        body.append("<div class=\"scroll\"><table>\n<caption>")
                .append(escape(sheet.title()))
                .append("</caption>\n");
        if (!sheet.header().isEmpty()) {
            body.append(IntStream.range(0, aligned.size())
                    .mapToObj(i -> "<th scope=\"col\"" + aligned.get(i) + ">"
                            + escape(sheet.header().get(i)) + "</th>")
                    .collect(Collectors.joining("", "<thead><tr>", "</tr></thead>\n")));
        }
        for (List<String> row : sheet.rows()) {
            body.append(IntStream.range(0, row.size())
                    .mapToObj(i -> i == 0
                            ? "<th scope=\"row\">" + escape(row.get(i)) + "</th>"
                            : "<td" + aligned.get(i) + ">"
                                    + cell(row.get(i), !aligned.get(i).isEmpty()) + "</td>")
                    .collect(Collectors.joining("", "<tr>", "</tr>\n")));
        }
        body.append("</table></div>\n");
        sheet.notes()
                .forEach(note ->
                        body.append("<p class=\"note\">").append(escape(note)).append("</p>\n"));
    }

    /** A date or a difference after a number goes under it in small print, so that columns stay narrow. */
    private static String cell(String text, boolean numeric) {
        int aside = numeric ? text.indexOf(" (") : -1;
        return aside < 0
                ? escape(text)
                : escape(text.substring(0, aside)) + " <small>"
                        + escape(text.substring(aside + 1)).replace(") (", ")</small> <small>(") + "</small>";
    }

    private static String link(Report.Download download) {
        return "<a class=\"download\" download=\"" + download.name() + "\" href=\"data:text/csv;charset=utf-8;base64,"
                + Base64.getEncoder().encodeToString(download.csv().getBytes(StandardCharsets.UTF_8)) + "\">"
                + escape(download.label()) + "</a>";
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String style() {
        try (InputStream in = HtmlReport.class.getResourceAsStream("report.css")) {
            return TextFile.decode(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
