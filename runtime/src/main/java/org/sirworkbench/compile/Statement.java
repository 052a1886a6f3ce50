package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event;

/** Sets a cell to a value, or adds the value to it. */
record Statement(Slot target, Expr value, boolean adds) {
    /** A long sum becomes one statement for each term, so that like terms can share a loop. */
    static List<Statement> of(Event.Assignment line) {
        if (!(line.value() instanceof Call call && call.op() == Op.TOTAL)) {
            return List.of(new Statement(line.target(), line.value(), false));
        }
        List<Statement> statements = new ArrayList<>(List.of(new Statement(line.target(), Num.ZERO, false)));
        call.parts().forEach(term -> statements.add(new Statement(line.target(), term, true)));
        return statements;
    }

    int nodes() {
        return value.find(Expr.class).size() + 2;
    }

    /** This statement with its cells numbered in the order they appear, the target as 0. */
    Statement shape() {
        return new Statement(new Slot(0, ""), numbered(value, new int[1]), adds);
    }

    /** The cells that {@link #shape} stands for. */
    IntStream cells() {
        return IntStream.concat(
                IntStream.of(target.index()), value.find(Slot.class).stream().mapToInt(Slot::index));
    }

    private static Expr numbered(Expr expr, int[] count) {
        return expr instanceof Slot ? new Slot(++count[0], "") : expr.map(part -> numbered(part, count));
    }
}
