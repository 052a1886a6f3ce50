package org.sirworkbench.table.read;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/** Reads one sheet of a workbook. Numbers and dates are written out in a form that cannot be misread. */
final class Xlsx {
    private static final String STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private static final String TRANSITIONAL = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final Pattern DATE_CELL = Pattern.compile("(<(?:\\w+:)?c\\s[^<>]*?\\bt=)[\"']d[\"']");
    private static final int MAX_UNPACKED = 2 * CellGrid.MAX_BYTES;

    private Xlsx() {}

    static CellGrid read(String file, byte[] bytes, Optional<String> wanted, int skip) {
        return open(file, bytes, wanted, skip)
                .or(() -> transitional(bytes).flatMap(rewritten -> open(file, rewritten, wanted, skip)))
                .orElseThrow(() -> new SirException(
                        Code.FILE,
                        new Span(file, 0, 0, 0, ""),
                        "this is not a readable .xlsx workbook",
                        "open it and save it again as .xlsx or CSV"));
    }

    /** The workbook with the two things of Strict OOXML that the library does not know put in the usual form. */
    private static Optional<byte[]> transitional(byte[] bytes) {
        ByteArrayOutputStream rewritten = new ByteArrayOutputStream();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(bytes));
                ZipOutputStream out = new ZipOutputStream(rewritten)) {
            out.setLevel(Deflater.BEST_SPEED);
            int room = MAX_UNPACKED;
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                byte[] part = in.readNBytes(room);
                room -= part.length;
                if (room == 0) {
                    return Optional.empty();
                }
                String text = new String(part, StandardCharsets.ISO_8859_1).replace(STRICT, TRANSITIONAL);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write(DATE_CELL.matcher(text).replaceAll("$1\"str\"").getBytes(StandardCharsets.ISO_8859_1));
            }
        } catch (IOException | IllegalArgumentException e) {
            return Optional.empty();
        }
        return Optional.of(rewritten.toByteArray());
    }

    /** Empty if the library cannot read it. */
    private static Optional<CellGrid> open(String file, byte[] bytes, Optional<String> wanted, int skip) {
        Span whole = new Span(file, 0, 0, 0, "");
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            // A hidden sheet is read only by name.
            List<Sheet> sheets = book.getSheets()
                    .filter(sheet -> wanted.isPresent() || sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
            List<String> names = sheets.stream().map(Sheet::getName).toList();
            if (wanted.isPresent() && !names.contains(wanted.get())) {
                throw new SirException(
                        Code.TABLE,
                        whole,
                        "this workbook has no sheet called '" + wanted.get() + "'",
                        Spelling.suggest(wanted.get(), names, "its sheets are"));
            }
            for (Sheet sheet : sheets) {
                CellGrid cells = wanted.orElse(sheet.getName()).equals(sheet.getName())
                        ? cells(file, sheet, skip)
                        : new CellGrid(file, '\0');
                if (TableLayout.anyHeader(cells).isPresent()
                        || (cells.size() > 0 && (wanted.isPresent() || sheets.size() == 1))) {
                    if (wanted.isEmpty() && names.size() > 1) {
                        cells.notes.add("read the sheet '" + sheet.getName() + "' of " + Spelling.list(names)
                                + "; sheet: chooses another");
                    }
                    return Optional.of(cells);
                }
            }
            throw new SirException(
                    Code.TABLE,
                    whole,
                    "there is no table in "
                            + (wanted.isPresent() ? "this sheet" : "the visible sheets of this workbook"),
                    "put a row of column names above the data, or choose with sheet: from "
                            + Spelling.list(book.getSheets().map(Sheet::getName).toList()));
        } catch (SirException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    private static CellGrid cells(String file, Sheet sheet, int skip) throws IOException {
        CellGrid cells = new CellGrid(file, '\0');
        try (Stream<Row> rows = sheet.openStream()) {
            rows.filter(row -> row.getRowNum() > skip)
                    .forEach(row -> cells.add(
                            row.getRowNum(), row.stream().map(Xlsx::text).toList()));
        }
        return cells;
    }

    private static String text(Cell cell) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            boolean uncomputed = cell.getType() == CellType.FORMULA && cell.getValue() == null;
            return uncomputed
                    ? "=" + cell.getFormula()
                    : Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), ""));
        }
        if (isDate(cell)) {
            return cell.asDate().plusNanos(500_000_000).withNano(0).toString();
        }
        String text = Numbers.exact(number.doubleValue());
        return text.matches("-?\\d+\\.\\d{3}") ? text + "0" : text;
    }

    private static boolean isDate(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = Objects.toString(cell.getDataFormatString(), "")
                .replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.|(?i)general|standard", "");
        return (id >= 14 && id <= 17)
                || id == 22
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58)
                || format.matches("(?i).*[dy].*");
    }
}
