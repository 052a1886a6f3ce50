package org.sirworkbench.script;

import java.util.List;
import org.sirworkbench.syntax.Utterance;
import org.sirworkbench.table.Data;

/** A table of data, as a script holds it. Case, spaces and underscores in a column's name need not match. */
public final class DataResult extends TableResult {
    final Data data;

    DataResult(Session session, Data data) {
        super(session, "", data.table());
        this.data = data;
    }

    static Data of(Args args, Utterance.Argument argument) {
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
