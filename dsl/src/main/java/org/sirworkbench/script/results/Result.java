package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sirworkbench.chart.Style;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Table;

/**
 * Something that the output words can show. Scripts see its public methods, but for those marked internal. These are
 * for the words, so a new kind of result works in all of them, and in reports.
 */
public abstract class Result {
    final Session session;

    Result(Session session) {
        this.session = session;
    }

    @Internal
    public abstract String title();

    /** For {@code csv}. */
    @Internal
    public abstract Table rows();

    /** For {@code summary}. */
    @Internal
    public abstract List<Sheet> sheets();

    /** For {@code plot}. */
    @Internal
    public abstract List<Picture> pictures(Args args, Style style);

    /** The options of {@code plot} that this kind of result has, beyond those of every chart. */
    @Internal
    public List<String> plotOptions() {
        return List.of();
    }

    /** The name of the script variable that holds this, if it has one of more than a letter. */
    final Optional<String> variableName() {
        return session.variables().entrySet().stream()
                .filter(entry -> equals(entry.getValue()))
                .map(entry -> entry.getKey().toString())
                .filter(name -> name.length() > 1)
                .findFirst();
    }

    @Override
    public String toString() {
        return sheets().stream()
                .map(Sheet::text)
                .collect(Collectors.joining("\n"))
                .stripTrailing();
    }
}
