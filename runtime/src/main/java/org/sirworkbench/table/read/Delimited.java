package org.sirworkbench.table.read;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/** Splits text into cells at whichever of tab, semicolon, bar, comma or spaces gives the most even table. */
final class Delimited {
    private static final String SEPARATORS = "\t;|,";
    private static final int SAMPLE_CHARS = 60_000;
    private static final Pattern HINT = Pattern.compile("\"?sep=(.)\"?\n");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
    /** Spaces occur in titles and dates too, so they must explain many more rows than any real separator does. */
    private static final double AGAINST_SPACES = 0.6;

    private Delimited() {}

    static CellGrid read(String file, String whole, int skip) {
        // Skipped lines stay as empty ones, so that the rest keep their numbers.
        String text = skip == 0
                ? whole
                : "\n".repeat((int) whole.lines().limit(skip).count())
                        + whole.lines().skip(skip).collect(Collectors.joining("\n"));
        Matcher hint = HINT.matcher(text);
        if (hint.lookingAt() && SEPARATORS.contains(hint.group(1))) {
            return split(file, text.substring(hint.end() - 1), hint.group(1).charAt(0), true);
        }
        String sample = text.length() <= SAMPLE_CHARS
                ? text
                : text.substring(0, Math.max(SAMPLE_CHARS / 2, text.lastIndexOf('\n', SAMPLE_CHARS)));
        char best = ',';
        double most = 0;
        for (char separator : (SEPARATORS + " ").toCharArray()) {
            double score = evenness(split(file, sample, separator, false)) * (separator == ' ' ? AGAINST_SPACES : 1);
            if (score > most) {
                best = separator;
                most = score;
            }
        }
        return split(file, text, best, true);
    }

    /** How many rows of values stand under a row of names that is wide enough for them. */
    private static int evenness(CellGrid cells) {
        int header = TableLayout.anyHeader(cells).orElse(-1);
        IntPredicate values =
                row -> cells.width(row) > 1 && cells.row(row).stream().anyMatch(TableLayout::isValue);
        if (header < 0) {
            return IntStream.range(0, cells.size()).anyMatch(values) ? 1 : 0;
        }
        return 2
                        * (int) IntStream.range(header + 1, cells.size())
                                .filter(row -> cells.width(row) <= cells.width(header) + 1)
                                .filter(values)
                                .count()
                + (int) IntStream.range(header + 1, cells.size())
                        .filter(row -> cells.width(row) == cells.width(header))
                        .count();
    }

    private static CellGrid split(String file, String text, char separator, boolean strict) {
        CellGrid cells = new CellGrid(file, separator);
        cells.quotedRows = text.contains("\n\"");
        if (separator == ' ') {
            int[] line = {0};
            text.lines()
                    .forEach(row -> cells.add(
                            ++line[0],
                            WORD.matcher(row)
                                    .results()
                                    .map(word -> word.group(word.group(1) == null ? 2 : 1))
                                    .toList()));
            return cells;
        }
        try (CsvReader<CsvRecord> reader =
                reader(separator).commentStrategy(CommentStrategy.READ).ofCsvRecord(text)) {
            for (CsvRecord row : reader) {
                if (strict) {
                    requireClosedQuotes(file, row, separator);
                }
                cells.add(
                        row.getStartingLineNumber(),
                        row.isComment() ? comment("#" + row.getField(0), separator) : row.getFields());
            }
        } catch (CsvParseException | IOException | UncheckedIOException e) {
            if (strict) {
                throw new SirException(
                        Code.TABLE,
                        new Span(file, cells.size() == 0 ? 1 : cells.line(cells.size() - 1) + 1, 0, 0, ""),
                        "the quotes near this line do not pair up",
                        "close the quote, or double one that is part of the text");
            }
        }
        return cells;
    }

    private static CsvReader.CsvReaderBuilder reader(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .trimWhitespacesAroundQuotes(true)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE);
    }

    /** A header may start with #, so a comment is split too; but its quotes need not pair up, and end with its line. */
    private static List<String> comment(String line, char separator) throws IOException {
        try (CsvReader<CsvRecord> reader = reader(separator).ofCsvRecord(line)) {
            return reader.iterator().next().getFields();
        } catch (CsvParseException e) {
            return List.of(line);
        }
    }

    /** A quote that is left open swallows the rows after it into one cell. */
    private static void requireClosedQuotes(String file, CsvRecord row, char separator) {
        for (int i = 0; i < row.getFieldCount(); i++) {
            String cell = row.getField(i);
            if (cell.indexOf('\n') >= 0
                    && cell.lines()
                            .skip(1)
                            .anyMatch(line -> line.indexOf(separator) > 0
                                    && Arrays.stream(line.split(Pattern.quote(String.valueOf(separator))))
                                                    .filter(part -> TableLayout.isValue(CellGrid.trimmed(part)))
                                                    .count()
                                            > 1)) {
                throw new SirException(
                        Code.TABLE,
                        new Span(file, (int) row.getStartingLineNumber(), i + 1, 0, ""),
                        "a quote that opens here is not closed, so the rows after it would be lost",
                        "close the quote, or remove it");
            }
        }
    }
}
