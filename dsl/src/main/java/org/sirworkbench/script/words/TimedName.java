package org.sirworkbench.script.words;

import java.util.List;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;

/** A name whose last index is a time: {@code X[t]}, {@code X[age, t + 1]} or {@code X[t - tau]}. */
record TimedName(Node node, Quote quote, EquationReader reader) {
    Node time() {
        return node.child(node.children().size() - 1);
    }

    /** The compartment of a line {@code X[t + 1] = …}. */
    Name stepped() {
        if (!EquationReader.isOperation(time(), Op.ADD)
                || !reader.expr(time().child(1)).equals(Num.ONE)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(time()),
                    "an equation in discrete time gives the value at t + 1",
                    "write: " + node.text() + "[t + 1] = …; for a definition, write: " + node.text() + " = …");
        }
        return reader.target(withoutTime());
    }

    Expr value() {
        if (EquationReader.isOperation(time(), Op.ADD)) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    quote.span(node),
                    "a formula cannot read the future: all lines take their step at once",
                    "give the new value a name, and use it in both lines, as in: left = S - cases; S[t + 1] = left");
        }
        Name now = reader.name(withoutTime());
        return EquationReader.isOperation(time(), Op.SUB)
                ? new Expr.Delay(List.of(now, reader.expr(time().child(1))), quote.span(node))
                : now;
    }

    private Node withoutTime() {
        return new Node(
                node.kind(),
                node.text(),
                node.line(),
                node.column(),
                node.length(),
                node.children().subList(0, node.children().size() - 1));
    }
}
