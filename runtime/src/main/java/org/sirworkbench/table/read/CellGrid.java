package org.sirworkbench.table.read;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.TextFile;

/** The rows of a file as trimmed text. All cells share one buffer, so that a million rows take little memory. */
final class CellGrid {
    /** The largest data file. */
    static final int MAX_BYTES = 64 << 20;

    static final int MAX_CELLS = 20_000_000;

    final String file;
    /** What separates cells in the file; 0 for a spreadsheet. */
    final char separator;

    final List<String> notes = new ArrayList<>();
    /** Whether a line after the first starts with a quote, as the names of rows from R do. */
    boolean quotedRows;

    private final StringBuilder text = new StringBuilder();
    private int[] ends = new int[64];
    private int[] firsts = new int[16];
    private int[] lines = new int[16];
    private int cellCount;
    private int rowCount;

    CellGrid(String file, char separator) {
        this.file = file;
        this.separator = separator;
    }

    /** Reads a file by what is in it, whatever its name ends in. */
    static CellGrid read(Path file, DataOptions options) {
        int skip = options.skip().orElse(0);
        byte[] bytes = TextFile.bytes(file, MAX_BYTES);
        Span whole = new Span(file.toString(), 0, 0, 0, "");
        if (bytes.length > 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] < ' ' && bytes[3] < ' ') {
            return Xlsx.read(file.toString(), bytes, options.sheet(), skip);
        } else if (bytes.length > 2 && bytes[0] == (byte) 0xD0 && bytes[1] == (byte) 0xCF) {
            throw new SirException(
                    Code.FILE,
                    whole,
                    "this is an old .xls workbook, or one with a password",
                    "save it as .xlsx or CSV, without a password");
        } else if (options.sheet().isPresent()) {
            throw new SirException(Code.TABLE, whole, "this file is text, so it has no sheets", "leave out sheet:");
        }
        String text = TextFile.decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new SirException(
                    Code.FILE, whole, "this is neither text nor an .xlsx workbook", "save the data as CSV or .xlsx");
        }
        CellGrid cells = Delimited.read(file.toString(), text, skip);
        if (TextFile.isGarbled(bytes, text)) {
            cells.notes.add("this file is not UTF-8, and its names and labels may be garbled; save it as 'CSV UTF-8'");
        }
        return cells;
    }

    /** Without the padding, in every kind of space, that agencies put around cells. */
    static String trimmed(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    /** A header as it is matched: without case, spaces or underscores. */
    static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s\\u00A0_]+", "");
    }

    /** A label as it is matched: without case, and however its accents are encoded. */
    static String folded(String label) {
        return Normalizer.normalize(label, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    }

    /** Blank rows are left out, and so are the empty cells at the end of a row. */
    void add(long line, List<String> row) {
        int width = row.size();
        while (width > 0 && trimmed(row.get(width - 1)).isEmpty()) {
            width--;
        }
        if (width == 0) {
            return;
        }
        if (cellCount + width > MAX_CELLS || text.length() > MAX_BYTES) {
            throw new SirException(
                    Code.LIMIT,
                    new Span(file, (int) line, 0, 0, ""),
                    "this file has more than " + MAX_CELLS + " cells or 64 MB of text, which is the limit",
                    "keep only the rows and columns that you need");
        }
        ends = room(ends, cellCount + width);
        firsts = room(firsts, rowCount + 2);
        lines = room(lines, rowCount + 1);
        for (int i = 0; i < width; i++) {
            ends[cellCount++] = text.append(trimmed(row.get(i))).length();
        }
        lines[rowCount++] = (int) line;
        firsts[rowCount] = cellCount;
    }

    int size() {
        return rowCount;
    }

    int width(int row) {
        return firsts[row + 1] - firsts[row];
    }

    int line(int row) {
        return lines[row];
    }

    /** Empty past the end of the row. */
    String get(int row, int column) {
        int cell = firsts[row] + column;
        return column >= width(row) ? "" : text.substring(cell == 0 ? 0 : ends[cell - 1], ends[cell]);
    }

    List<String> row(int row) {
        return IntStream.range(0, width(row))
                .mapToObj(column -> get(row, column))
                .toList();
    }

    String excerpt(int row) {
        return row(row).stream()
                .map(cell -> cell.indexOf(separator) < 0 ? cell : '"' + cell + '"')
                .collect(Collectors.joining(separator == 0 ? " | " : String.valueOf(separator)));
    }

    String brief(int row) {
        return excerpt(row).replaceAll("(?s)^(.{70}).+", "$1…").replace('\n', ' ');
    }

    /** The place of a cell: its line, and its position among the columns. */
    Span at(int row, int column) {
        return new Span(file, lines[row], column + 1, 0, excerpt(row));
    }

    Span whole() {
        return new Span(file, 0, 0, 0, "");
    }

    /** Says which rows were not read as data. */
    Optional<Diagnostic> skipped(List<Integer> rows) {
        int shown = 6;
        Stream<String> listed = rows.stream().limit(shown).map(row -> "line " + lines[row] + ": " + brief(row));
        return rows.isEmpty()
                ? Optional.empty()
                : Optional.of(Diagnostic.warning(
                        Code.DATA_READING,
                        whole(),
                        "skipped " + rows.size() + (rows.size() == 1 ? " line that is" : " lines that are")
                                + " not data (titles, comments, totals or notes)",
                        listed.collect(Collectors.joining("\n"))
                                + (rows.size() > shown
                                        ? "\nand " + (rows.size() - shown) + " more, up to line "
                                                + lines[rows.get(rows.size() - 1)]
                                        : "")));
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == '\u001A';
    }

    private static int[] room(int[] array, int needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, Math.max(needed, array.length + array.length / 2));
    }
}
