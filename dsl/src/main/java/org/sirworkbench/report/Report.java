package org.sirworkbench.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.picture.Svg;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Downsampling;
import org.sirworkbench.table.Table;

/** The parts of a report, in order, before they are written in any format. */
public final class Report {
    private static final int CELLS_PER_DOWNLOAD = 12_000;

    /** One part of a report. */
    sealed interface Element {}

    record Section(String title) implements Element {}

    record Prose(String markdown) implements Element {}

    record Tabular(Sheet sheet) implements Element {}

    record Listing(String caption, String text) implements Element {}

    /** A CSV file that the reader can save. */
    record Download(String name, String label, String csv) implements Element {}

    /** @param svg drawn as soon as the picture is added, so that the runs behind it need not be kept */
    record Figure(
            int number,
            String caption,
            String description,
            String svg,
            int width,
            boolean isFormula,
            Optional<Download> data)
            implements Element {}

    /**
     * An explorer.
     *
     * @param markup it as part of a page, with a still picture for print
     * @param assets what a page needs, once, to bring it to life
     * @param page it as a page of its own, for a report that is not HTML
     */
    public record Live(String markup, Html.Assets assets, Supplier<String> page, Picture still) {}

    record Interactive(Live live, Figure still) implements Element {}

    final String title;
    final List<Element> parts = new ArrayList<>();

    private int figures;

    public Report(String title) {
        this.title = title;
    }

    public void section(String heading) {
        parts.add(new Section(heading));
    }

    /** Markdown. Any HTML in it is shown as text. */
    public void text(String markdown) {
        parts.add(new Prose(Markdown.unindented(markdown)));
    }

    public void sheet(Sheet sheet) {
        parts.add(new Tabular(sheet));
    }

    /** Text that is shown as it is, such as a script. */
    public void listing(String caption, String text) {
        parts.add(new Listing(caption, text));
    }

    public void picture(Picture picture) {
        parts.add(figure(picture));
    }

    public void live(Live live) {
        parts.add(new Interactive(live, figure(live.still())));
    }

    private Figure figure(Picture picture) {
        figures++;
        String name = "figure-" + figures;
        return new Figure(
                figures,
                picture.title(),
                picture.description(),
                Svg.element(picture, "f" + figures),
                picture.size().width,
                picture.needsOutlines(),
                data(picture).map(table -> download(name, table)));
    }

    /** The first rows of a table, and the table to download. */
    public void table(String caption, Table table) {
        sheet(Sheet.of(caption, table, 12));
        parts.add(download("table-" + parts.size(), table));
    }

    /** Adds all of another report's parts. Its figures keep their ids but are numbered on from these. */
    public void append(Report other) {
        for (Element part : other.parts) {
            parts.add(
                    part instanceof Figure it
                            ? renumbered(it)
                            : part instanceof Interactive it
                                    ? new Interactive(it.live(), renumbered(it.still()))
                                    : part);
        }
    }

    private Figure renumbered(Figure it) {
        return new Figure(
                ++figures,
                it.caption(),
                it.description(),
                it.svg().replaceAll("(id=\"|url\\(#)f(\\d)", "$1g$2"),
                it.width(),
                it.isFormula(),
                it.data());
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    /** Throws unless a report can be written in the format that this name asks for. */
    public static void checkName(Path file) {
        if (!file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(html?|md)")) {
            throw new SirException(
                    Code.FILE,
                    "a report is written as .html or .md, not as '" + file.getFileName() + "'",
                    "end the name in .html or .md");
        }
    }

    /** The text of each file by its name, the report itself last. */
    public Map<String, String> files(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".md")
                ? new MarkdownReport(this, name).files()
                : Map.of(name, new HtmlReport(this).page());
    }

    private static Optional<Table> data(Picture picture) {
        try {
            return picture.data();
        } catch (SirException tooLarge) {
            return Optional.empty();
        }
    }

    private static Download download(String name, Table table) {
        Table kept = Downsampling.of(table, CELLS_PER_DOWNLOAD);
        String thinned = kept.size() == table.size()
                ? ""
                : ", " + Rounding.number(kept.size()) + " of " + Rounding.number(table.size())
                        + " rows, with the peaks";
        return new Download(name + ".csv", "Download the data (CSV" + thinned + ")", Csv.text(kept));
    }
}
