package org.sirworkbench.report;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.picture.FileNames;

/** Writes a report as Markdown, with its pictures and data as files beside it. */
final class MarkdownReport {
    private final Report report;
    private final String name;
    private final String stem;
    private final Map<String, byte[]> files = new LinkedHashMap<>();
    private int tables;

    MarkdownReport(Report report, String name) {
        this.report = report;
        this.name = name;
        stem = FileNames.safe(name.substring(0, name.length() - ".md".length()));
    }

    Map<String, byte[]> files() {
        List<String> blocks = new ArrayList<>(List.of("# " + line(report.title)));
        if (!report.byline.isEmpty()) {
            blocks.add(Markdown.captionTidied(escape(report.byline)));
        }
        List<String> sections = report.parts.stream()
                .filter(Report.Section.class::isInstance)
                .map(part -> ((Report.Section) part).title())
                .toList();
        boolean listed = sections.size() < 2;
        for (Report.Element part : report.parts) {
            if (!listed && part instanceof Report.Section) {
                blocks.add(sections.stream()
                        .map(title -> "- [" + line(title) + "](#"
                                + title.toLowerCase(Locale.ROOT)
                                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                                        .replace(' ', '-') + ")")
                        .collect(Collectors.joining("\n")));
                listed = true;
            }
            blocks.add(block(part, ""));
        }
        files.put(name, (String.join("\n\n", blocks) + "\n").getBytes(StandardCharsets.UTF_8));
        return files;
    }

    /** @param caption the user's, as Markdown; empty for none */
    private String block(Report.Element part, String caption) {
        if (part instanceof Report.Captioned it) {
            return block(it.part(), Markdown.captionTidied(it.caption()));
        } else if (part instanceof Report.Illustration image) {
            String file = file(
                    "figure-" + image.number() + "." + image.file().ending(),
                    image.file().bytes());
            return ("![" + escape(image.description()) + "](" + file + ")\n\n**Figure " + image.number() + ".** "
                            + caption)
                    .strip();
        } else if (part instanceof Report.Section section) {
            return "## " + line(section.title());
        } else if (part instanceof Report.Prose prose) {
            return Markdown.tidied(prose.markdown()).stripTrailing();
        } else if (part instanceof Report.Tabular tabular) {
            Sheet sheet = tabular.sheet();
            String head = !caption.isEmpty()
                    ? "**Table " + ++tables + ".** " + caption + "\n\n"
                    : sheet.title().isBlank() ? "" : "**" + escape(sheet.title().strip()) + "**\n\n";
            return head
                    + table(
                            caption.isEmpty() ? sheet : sheet.withTitleAsNote(),
                            tabular.own()
                                    ? cell -> line(cell).replaceAll("(?<!\\\\)\\|", "\\\\|")
                                    : MarkdownReport::escape);
        } else if (part instanceof Report.Listing listing) {
            String fence = "`"
                    .repeat(Math.max(
                            3,
                            1
                                    + Pattern.compile("`+")
                                            .matcher(listing.text())
                                            .results()
                                            .mapToInt(run -> run.group().length())
                                            .max()
                                            .orElse(0)));
            return "**" + escape(listing.caption()) + "**\n\n" + fence + "\n"
                    + listing.text().stripTrailing() + "\n" + fence;
        } else if (part instanceof Report.Download download) {
            return link(download, download.name());
        } else if (part instanceof Report.Interactive it) {
            String page = file(
                    "figure-" + it.still().number() + ".html", it.live().page().get());
            return block(it.still(), caption) + "\n\n[Explore it with sliders](" + page + ")";
        }
        Report.Figure figure = (Report.Figure) part;
        String base = "figure-" + figure.number();
        return "![" + escape(figure.description()) + "](" + file(base + ".svg", figure.svg()) + ")\n\n**Figure "
                + figure.number() + ".** " + (caption.isEmpty() ? escape(figure.title()) : caption)
                + figure.data()
                        .map(data -> (caption.isEmpty() && !figure.title().isBlank() ? ". " : " ")
                                + link(data, base + ".csv"))
                        .orElse("");
    }

    private String link(Report.Download download, String ending) {
        return "[" + download.label() + "](" + file(ending, download.csv()) + ")";
    }

    private String file(String ending, String content) {
        return file(ending, content.getBytes(StandardCharsets.UTF_8));
    }

    private String file(String ending, byte[] content) {
        files.put(stem + "-" + ending, content);
        return stem + "-" + ending;
    }

    private static String table(Sheet sheet, UnaryOperator<String> markup) {
        int width = sheet.rows().isEmpty()
                ? sheet.header().size()
                : sheet.rows().get(0).size();
        Function<List<String>, String> row =
                cells -> cells.stream().map(markup).collect(Collectors.joining(" | ", "| ", " |"));
        List<String> lines = new ArrayList<>(List.of(
                row.apply(sheet.header().isEmpty() ? Collections.nCopies(width, "") : sheet.header()),
                IntStream.range(0, width)
                        .mapToObj(column -> sheet.isNumeric(column) ? "--:" : "---")
                        .collect(Collectors.joining("|", "|", "|"))));
        sheet.rows().stream().map(row).forEach(lines::add);
        sheet.notes().forEach(note -> lines.add("\n" + escape(note)));
        return String.join("\n", lines);
    }

    private static String line(String text) {
        return Mathematics.within(
                text, MarkdownReport::escape, formula -> formula.written().replaceAll("\\R", " "));
    }

    private static String escape(String text) {
        return text.replaceAll("[\\\\`*_\\[\\]|#~$]", "\\\\$0")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("\\R", " ");
    }
}
