package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import org.sirworkbench.chart.Style;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.plot.TablePlot;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;

/** A table, as a script holds it. */
public class TableResult extends Result {
    static final int ROWS_SHOWN = 20;

    private final String title;

    private final Table table;

    public TableResult(Session session, String title, Table table) {
        super(session);
        this.title = title;
        this.table = table;
    }

    /** For a result whose table is made, by its own {@link #rows}, when it is first needed. */
    TableResult(Session session) {
        this(session, "", null);
    }

    /** The number of rows. */
    public int size() {
        return rows().size();
    }

    public List<?> getAt(String name) {
        return rows().column(name);
    }

    /** The names of the columns. */
    public List<String> getColumns() {
        return rows().names();
    }

    @Override
    @Internal
    public String title() {
        return title.isEmpty() ? variableName().orElse("Table") : title;
    }

    @Override
    @Internal
    public Table rows() {
        return table;
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return List.of(Sheet.of(title(), rows(), ROWS_SHOWN));
    }

    @Override
    @Internal
    public List<String> plotOptions() {
        return List.of("x", "show", "points");
    }

    @Override
    @Internal
    public List<Picture> pictures(Args args, Style style) {
        return List.of(TablePlot.of(
                        title(),
                        rows(),
                        args.text("x").orElse(rows().names().get(0)),
                        args.names("show"),
                        args.flag("points"))
                .styled(style));
    }
}
