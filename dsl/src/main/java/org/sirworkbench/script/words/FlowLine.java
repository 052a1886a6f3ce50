package org.sirworkbench.script.words;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Stay;
import org.sirworkbench.script.Args;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** Reads a {@code flow} line: its name, its ends, and its rate, rate a head or stay. */
final class FlowLine {
    private static final String STAYS = "stay: erlang(mean: 5, stages: 4), or stay: exactly(5)";

    private final ModelWords.ModelBlock draft;
    private final Args args;
    private final List<Quote> parts;
    private final int arrow;

    private FlowLine(ModelWords.ModelBlock draft, Args args) {
        this.draft = draft;
        this.args = args.options("stay", "share", "each");
        parts = args.positional().stream()
                .map(Argument::value)
                .filter(Quote.class::isInstance)
                .map(Quote.class::cast)
                .toList();
        arrow = IntStream.range(0, parts.size())
                .filter(i -> parts.get(i).node().is(Node.Construct.ARROW))
                .findFirst()
                .orElse(-1);
    }

    static void read(ModelWords.ModelBlock draft, Args args) {
        FlowLine line = new FlowLine(draft, args);
        long options = Stream.of("stay", "each")
                .filter(name -> args.option(name).isPresent())
                .count();
        if (line.arrow < 0) {
            throw args.misuse(args.at(), "a flow needs an arrow, >>, between its two ends");
        } else if (line.arrow > 1 || line.parts.size() - line.arrow - 1 + options != 1) {
            throw args.misuse(
                    args.at(),
                    options == 0
                            ? "a flow needs one rate, after a comma"
                            : "a flow has a rate, each: or stay:, and only one of them");
        } else if (args.option("share").isPresent() && args.option("stay").isEmpty()) {
            throw new SirException(
                    Code.ARGUMENT,
                    args.required("share").at(),
                    "share: is for flows that end a stay",
                    "to split an ordinary flow, put the share in its rate");
        }
        draft.later(line.parts.get(line.arrow).span(), line::add);
    }

    private void add() {
        Quote ends = parts.get(arrow);
        Optional<Name> name = parts.stream()
                .limit(arrow)
                .findFirst()
                .map(own -> draft.reader(own).target(own.node()));
        List<Flow.Party> from = draft.reader(ends).side(ends.node().child(0));
        List<Flow.Party> to = draft.reader(ends).side(ends.node().child(1));
        if (parts.size() > arrow + 1) {
            Quote rate = parts.get(arrow + 1);
            draft.builder.flow(new Flow(name, from, to, draft.reader(rate).expr(rate.node()), ends.span()));
            return;
        }
        if (from.size() != 1 || from.get(0).count() != 1) {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    ends.span(),
                    "stay: and each: need one compartment before the arrow",
                    "for any other flow, give its whole rate");
        }
        Name source = from.get(0).compartment();
        Optional<Expr> each = formula("each");
        if (each.isEmpty()) {
            draft.builder.flow(Flow.ending(stay(), name, source, to, ends.span()));
        } else if (!source.equals(Expr.name("all"))) {
            draft.builder.flow(new Flow(name, from, to, each.get().times(source), ends.span()));
        } else if (name.isEmpty()) {
            draft.builder.flowFromAll(source, to, each.get(), ends.span());
        } else {
            throw new SirException(
                    Code.NOT_A_FORMULA,
                    name.get().at(),
                    "this line is one flow for each compartment, so it cannot have a name",
                    "to count them all, send them to a compartment, as in: flow all >> Dead, each: mu");
        }
    }

    private Stay stay() {
        Argument given = args.required("stay");
        if (!(given.value() instanceof Quote quote)
                || !quote.node().is(Node.Construct.CALL)
                || !List.of("erlang", "exactly").contains(quote.node().text())) {
            throw new SirException(Code.ARGUMENT, given.at(), "this is not a kind of stay", "write " + STAYS);
        }
        List<String> names = quote.node().text().equals("erlang") ? List.of("mean", "stages") : List.of("length");
        List<Expr> values = draft.reader(quote).arguments(quote.node(), names, names.size(), STAYS);
        return new Stay(
                values.get(0),
                values.stream().skip(1).findFirst(),
                formula("share").orElse(Num.ONE));
    }

    private Optional<Expr> formula(String option) {
        return args.option(option).map(value -> EquationReader.read(value, draft.strata, draft.found));
    }
}
