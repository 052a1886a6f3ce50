package org.sirworkbench.plot;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;

/** What a name stands for on a chart, for all groups or for one. */
public final class DrawnName {

    private DrawnName() {}

    static boolean isFlow(FlatModel flat, String name) {
        return flat.find(name).filter(slot -> Rows.isFlow(flat, slot)).isPresent();
    }

    /** The cells whose sum is drawn for a name: those in the group, or the whole of a name that has none there. */
    public static List<Slot> cellsIn(FlatModel flat, String name, Optional<Group> group) {
        List<Slot> inGroup = inGroup(flat, name, group);
        return !inGroup.isEmpty()
                ? inGroup
                : Stream.concat(flat.find(name).stream(), flat.cellsOf(name).stream())
                        .toList();
    }

    /** Whether a name is drawn whole under the title of one group, and does not itself say which group it is of. */
    static boolean ignoresGroup(FlatModel flat, String name, Optional<Group> group) {
        return group.isPresent()
                && inGroup(flat, name, group).isEmpty()
                && flat.find(name).stream()
                        .flatMap(slot -> flat.variable(slot).groups().stream())
                        .noneMatch(own -> own.dimension().equals(group.get().dimension()));
    }

    /** What is said of such a curve. It need not be of all groups: a definition can read just one. */
    public static String undivided(Group group) {
        return "not by " + group.dimension();
    }

    static List<Slot> inGroup(FlatModel flat, String name, Optional<Group> group) {
        return group.filter(any -> flat.find(name).isPresent())
                .map(own -> flat.cellsIn(name, own))
                .orElse(List.of());
    }

    static String legend(Inputs inputs, String name) {
        return RtSeries.isMeant(inputs.flat(), name)
                ? "Reproduction number (Rt)"
                : inputs.prepared().legend(name);
    }

    static String cellName(FlatModel flat, String name, Optional<Group> group) {
        if (RtSeries.isMeant(flat, name)) {
            return name;
        } else if (cells(flat, name, group) instanceof Slot slot) {
            return slot.name();
        }
        throw new SirException(
                Code.PICTURE,
                "bands are not kept for one dimension of several",
                "add a definition for that total, such as Iage[age] = sum(I[age, region]), and show that");
    }

    static Expr cells(FlatModel flat, String name, Optional<Group> group) {
        return group.map(own -> flat.totalIn(name, own)).orElse(flat.column(name));
    }
}
