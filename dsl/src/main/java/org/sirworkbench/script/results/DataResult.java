package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.table.read.Data;

/** A table of data, as a script holds it. Case, spaces and underscores in a column's name need not match. */
public final class DataResult extends TableResult {
    public final Data data;

    public DataResult(Session session, Data data) {
        super(session, "", data.table());
        this.data = data;
    }

    @Internal
    public static Data of(Args args, WordUse.Argument argument) {
        if (argument.value() instanceof DataResult result) {
            return result.data;
        }
        throw args.wrong(argument, "a table that was read with data(…)");
    }

    @Override
    public List<?> getAt(String name) {
        if (rows().has(name)) {
            return rows().column(name);
        }
        return data.isTime(name)
                ? rows().columns().get(data.times().dated() && !data.values().has("date") ? 1 : 0)
                : data.values().column(data.require(name));
    }
}
