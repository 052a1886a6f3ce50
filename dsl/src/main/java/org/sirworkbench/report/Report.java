package org.sirworkbench.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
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
    /** What is left of a phone's width inside the margins. */
    private static final int PHONE = 360;

    private static final int CELLS_PER_DOWNLOAD = 12_000;

    /** One part of a report. */
    sealed interface Element {}

    record Section(String title) implements Element {}

    record Prose(String markdown) implements Element {}

    /** @param own whether the user wrote its cells, which may then hold mathematics */
    record Tabular(Sheet sheet, boolean own) implements Element {}

    /** A figure, image or table with the user's words, in Markdown. */
    record Captioned(Element part, String caption) implements Element {}

    /** @param width as CSS has it; empty for its own */
    record Illustration(int number, ImageFile file, String description, String width) implements Element {}

    record Listing(String caption, String text) implements Element {}

    /** A CSV file that the reader can save. */
    record Download(String name, String label, String csv) implements Element {}

    /**
     * It is drawn as soon as it is added, so that the runs behind it need not be kept.
     *
     * @param narrow the SVG for a phone; empty if the one will have to do
     */
    record Figure(
            int number,
            String title,
            String description,
            String svg,
            String narrow,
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
    /** The author and date; empty for none. */
    final String byline;

    final List<Element> parts = new ArrayList<>();

    private int figures;

    public Report(String title) {
        this(title, "");
    }

    public Report(String title, String byline) {
        this.title = title;
        this.byline = byline;
    }

    public void section(String heading) {
        parts.add(new Section(heading));
    }

    /** Markdown. Any HTML in it is shown as text. */
    public void text(String markdown) {
        parts.add(new Prose(Markdown.unindented(markdown)));
    }

    public void sheet(Sheet sheet) {
        parts.add(new Tabular(sheet, false));
    }

    /** A table that the user has written. */
    public void ownSheet(Sheet sheet) {
        parts.add(new Tabular(sheet, true));
    }

    public void image(ImageFile file, String description, String width) {
        parts.add(new Illustration(++figures, file, description, width));
    }

    /** How many parts there are so far. */
    public int size() {
        return parts.size();
    }

    /** Gives the user's words to one of the parts, counted from 0. */
    public void caption(int part, String markdown) {
        parts.set(part, new Captioned(parts.get(part), markdown));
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
        Picture narrow = picture.size().width > PHONE ? picture.atWidth(PHONE) : picture;
        return new Figure(
                figures,
                picture.title(),
                picture.description(),
                Svg.element(picture, "f" + figures),
                narrow.size().equals(picture.size()) ? "" : Svg.element(narrow, "f" + figures + "n"),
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
        other.parts.forEach(part -> parts.add(renumbered(part)));
    }

    private Element renumbered(Element part) {
        if (part instanceof Captioned it) {
            return new Captioned(renumbered(it.part()), it.caption());
        } else if (part instanceof Interactive it) {
            return new Interactive(it.live(), (Figure) renumbered(it.still()));
        } else if (part instanceof Figure it) {
            UnaryOperator<String> apart = svg -> svg.replaceAll("(id=\"|url\\(#)f(\\d)", "$1g$2");
            return new Figure(
                    ++figures,
                    it.title(),
                    it.description(),
                    apart.apply(it.svg()),
                    apart.apply(it.narrow()),
                    it.width(),
                    it.isFormula(),
                    it.data());
        }
        return part;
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

    /** The bytes of each file by its name, the report itself last. */
    public Map<String, byte[]> files(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".md")
                ? new MarkdownReport(this, name).files()
                : Map.of(name, new HtmlReport(this).page().getBytes(StandardCharsets.UTF_8));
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
