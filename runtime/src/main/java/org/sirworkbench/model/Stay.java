package org.sirworkbench.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Printer;

/**
 * How long people stay in a flow's source before it takes them.
 *
 * @param stages those of an Erlang stay; a fixed stay has none
 * @param share of those who end the stay, the part that take this flow
 */
public record Stay(Expr mean, Optional<Expr> stages, Expr share) {
    public List<Expr> expressions() {
        return Stream.concat(Stream.of(mean, share), stages.stream()).toList();
    }

    /** The options as they are written in a script. */
    @Override
    public String toString() {
        return "stay: "
                + stages.map(count -> "erlang(mean: " + Printer.print(mean) + ", stages: " + Printer.print(count))
                        .orElse("exactly(" + Printer.print(mean))
                + ")" + (share.equals(Num.ONE) ? "" : ", share: " + Printer.print(share));
    }
}
