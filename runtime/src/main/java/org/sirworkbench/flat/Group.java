package org.sirworkbench.flat;

import java.util.List;
import java.util.stream.Collectors;

/** One label of one dimension. */
public record Group(String dimension, String label) {
    /** The name of one cell of a stratified quantity, as in {@code I[20-24]} or {@code I[20-24,north]}. */
    public static String cellName(String name, List<Group> groups) {
        return groups.isEmpty()
                ? name
                : groups.stream().map(Group::label).collect(Collectors.joining(",", name + "[", "]"));
    }
}
