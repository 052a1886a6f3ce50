package org.sirworkbench.table.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;

/** Reads one sheet of a workbook. Numbers and dates are written out in a form that cannot be misread. */
final class Xlsx {
    private Xlsx() {}

    static CellGrid read(String file, byte[] bytes, Optional<String> wanted) {
        Span whole = new Span(file, 0, 0, 0, "");
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            List<Sheet> sheets = book.getSheets().toList();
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
                        ? cells(file, sheet)
                        : new CellGrid(file, '\0');
                if (TableLayout.likelyHeader(cells).isPresent()
                        || (cells.size() > 0 && (wanted.isPresent() || sheets.size() == 1))) {
                    if (wanted.isEmpty() && names.size() > 1) {
                        cells.notes.add("read the sheet '" + sheet.getName() + "' of " + Spelling.list(names)
                                + "; sheet: chooses another");
                    }
                    return cells;
                }
            }
            throw new SirException(
                    Code.TABLE,
                    whole,
                    "there is no table in this workbook",
                    "put a row of column names above the data");
        } catch (SirException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new SirException(
                    Code.FILE,
                    whole,
                    "this is not a readable .xlsx workbook",
                    "open it and save it again as .xlsx or CSV");
        }
    }

    private static CellGrid cells(String file, Sheet sheet) throws IOException {
        CellGrid cells = new CellGrid(file, '\0');
        try (Stream<Row> rows = sheet.openStream()) {
            rows.forEach(row ->
                    cells.add(row.getRowNum(), row.stream().map(Xlsx::text).toList()));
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
