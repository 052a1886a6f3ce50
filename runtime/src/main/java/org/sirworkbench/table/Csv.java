package org.sirworkbench.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.io.WholeFile;

/** Writes tables as UTF-8 CSV that R, pandas and spreadsheets read as it is. */
public final class Csv {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private Csv() {}

    /** Writes the file whole or not at all. */
    public static void write(Table table, Path file) {
        WholeFile.write(file, out -> write(table, out));
    }

    public static void write(Table table, OutputStream out) throws IOException {
        Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
        write(table, writer);
        writer.flush();
    }

    public static void write(Table table, Writer out) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        List<Column<?>> columns = table.columns();
        csv.writeRecord(table.names().stream().map(Csv::inert).toList());
        String[] cells = new String[columns.size()];
        for (int row = 0; row < table.size(); row++) {
            for (int i = 0; i < cells.length; i++) {
                Object cell = columns.get(i).get(row);
                cells[i] = cell instanceof Double number ? number(number) : inert(cell.toString());
            }
            csv.writeRecord(cells);
        }
        csv.flush();
    }

    public static String text(Table table) {
        StringWriter csv = new StringWriter();
        try {
            write(table, csv);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return csv.toString();
    }

    private static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        return Double.isNaN(value) ? "" : Numbers.exact(value);
    }

    /** A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
    private static String inert(String cell) {
        String start = cell.stripLeading();
        return !cell.isEmpty()
                        && (FORMULA_STARTS.indexOf(cell.charAt(0)) >= 0
                                || (!start.isEmpty() && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0))
                ? "'" + cell
                : cell;
    }
}
