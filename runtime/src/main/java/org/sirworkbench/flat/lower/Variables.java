package org.sirworkbench.flat.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.Dynamics.RandomTerm;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Requirement;
import org.sirworkbench.flat.Variable;

/** The cells of a flat form while it is being built. */
final class Variables {
    /** The most cells of any kind that one scenario may have. */
    private static final int MAX_VARIABLES = 1_000_000;

    final List<Variable> all = new ArrayList<>();
    /** The cells of each name that the user can write. */
    final Map<String, Map<List<Group>, Slot>> named = new LinkedHashMap<>();

    /** The parameters that have no cells, with their values: see {@link FixedTables}. */
    Map<String, Expr> tables = Map.of();

    /** The cells that hold the times of interventions. */
    final Set<Slot> times = new LinkedHashSet<>();

    final List<Requirement> requirements = new ArrayList<>();

    final Delays delays = new Delays(this);
    final List<RandomTerm> random = new ArrayList<>();

    /** In stochastic discrete time, the cell that a run sets to 1 when it has made its draws. */
    Optional<Slot> drawing = Optional.empty();

    /** Whether a model is being checked by itself, when its dates have no times yet. */
    boolean undated;

    /** Adds a cell that has no name in the model. */
    Slot hidden(String description, Variable.Kind kind, Expr formula, Span at) {
        return add(description, kind, Expr.name(description), List.of(), formula, at);
    }

    Slot add(String name, Variable.Kind kind, Expr origin, List<Group> groups, Expr formula, Span at) {
        if (all.size() >= MAX_VARIABLES) {
            throw new SirException(
                    Code.LIMIT,
                    at,
                    "this model has more than " + MAX_VARIABLES + " values, which is the limit",
                    "use fewer groups; write a weight for each pair of groups inside its sum, or as a matrix that nothing changes");
        }
        Slot slot = new Slot(all.size(), name);
        all.add(new Variable(slot, kind, origin, groups, formula, at));
        return slot;
    }

    /** Adds the cell of one random term, for one group. */
    Slot random(Expr.Variate written, List<Expr> arguments) {
        String name = Printer.print(written);
        Expr mean = written.kind().mean(arguments);
        Optional<Slot> drawn = drawing.filter(any -> written.kind().isDraw())
                .map(any -> hidden(name, Variable.Kind.REGISTER, Num.ZERO, written.at()));
        Expr formula =
                drawn.map(value -> Op.IF.of(drawing.orElseThrow(), value, mean)).orElse(mean);
        Slot cell = add(name, Variable.Kind.DEFINITION, written, List.of(), formula, written.at());
        random.add(new RandomTerm(cell, written.kind(), arguments, drawn, written.at()));
        return cell;
    }

    /** Adds every cell of a name, unless the name is taken, which the checks report. */
    void declare(String name, Variable.Kind kind, Shapes shapes, Span at) {
        if (named.containsKey(name) || tables.containsKey(name)) {
            return;
        }
        Name origin = Expr.name(name, shapes.of(name).stream().map(Index::over).toArray(Index[]::new));
        Map<List<Group>, Slot> cells = new LinkedHashMap<>();
        for (List<Group> cell : shapes.cells(shapes.of(name), at)) {
            cells.put(cell, add(Group.cellName(name, cell), kind, origin, cell, Num.ZERO, at));
        }
        named.put(name, cells);
    }

    Map<List<Group>, Slot> cells(String name) {
        return named.getOrDefault(name, Map.of());
    }

    Variable get(Slot slot) {
        return all.get(slot.index());
    }

    void define(Slot slot, Variable.Kind kind, Expr formula, Span at) {
        all.set(slot.index(), get(slot).as(kind, formula, at));
    }
}
