package org.sirworkbench.flat.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.flat.Group;

/**
 * The groups that the indices stand for while one cell of an equation is expanded.
 *
 * @param cell in a starting value or parameter value, the groups it is for: values and bare names bind to these
 */
record Scope(Map<String, Group> indices, Optional<List<Group>> cell) {
    static final Scope EMPTY = new Scope(Map.of(), Optional.empty());

    /** The scope of a value given for one cell. */
    Scope ofCell(List<Group> cell) {
        Map<String, Group> more = new HashMap<>(indices);
        cell.forEach(group -> more.putIfAbsent(group.dimension(), group));
        return new Scope(more, Optional.of(cell));
    }

    Scope with(List<String> names, List<Group> groups) {
        Map<String, Group> more = new HashMap<>(indices);
        for (int i = 0; i < names.size(); i++) {
            more.put(names.get(i), groups.get(i));
        }
        return new Scope(more, cell);
    }
}
