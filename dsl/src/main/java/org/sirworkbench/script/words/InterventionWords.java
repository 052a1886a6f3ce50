package org.sirworkbench.script.words;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Action;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Intervention;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.Node.Construct;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** {@code during}, {@code after}, {@code at}, {@code every} and {@code when}. */
final class InterventionWords {
    private final Interpreter session;

    InterventionWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        add(words, "during", "during(20..27) { beta *= 0.5 }, or during(200..251, every: 365) { … }", this::during);
        add(
                words,
                "after",
                "after(20) { beta *= 0.5 }",
                (draft, args) -> new Intervention.During(
                        timing(draft, args.options()), Optional.empty(), actions(draft, args), args.at()));
        add(
                words,
                "at",
                "at(30) { move S >> R, 0.4*S }",
                (draft, args) -> new Intervention.At(timing(draft, args.options()), actions(draft, args), args.at()));
        add(
                words,
                "when",
                "when(I > 500) { beta *= 0.5 }",
                (draft, args) -> new Intervention.When(timing(draft, args.options()), actions(draft, args), args.at()));
        add(
                words,
                "every",
                "every(365, from: 100) { move S >> R, 0.4*S }",
                (draft, args) -> new Intervention.Every(
                        timing(draft, args.options("from")),
                        args.option("from").map(from -> EquationReader.read(from, draft.strata, draft.found)),
                        actions(draft, args),
                        args.at()));
        words.action("move", "", args -> {
            throw new SirException(
                    Code.MISPLACED,
                    "'move' belongs inside at, every or when",
                    "write it as: at(30) { move S >> R, 0.4*S }");
        });
    }

    private void add(
            Words words,
            String word,
            String usage,
            BiFunction<ScenarioWords.ScenarioBlock, Args, Intervention> meaning) {
        ScenarioWords.own(session, words, word, usage, (draft, args) -> {
            if (args.positional().size() != 2
                    || !(args.get(1).value() instanceof Quote body
                            && body.node().is(Construct.BLOCK))) {
                throw args.misuse(
                        args.at(),
                        "'" + word + "' needs its time or condition in brackets, and then its changes in braces");
            }
            draft.builder.intervention(meaning.apply(draft, args));
        });
    }

    private static Expr timing(ScenarioWords.ScenarioBlock draft, Args args) {
        return EquationReader.read(args.get(0), draft.strata, draft.found);
    }

    private Intervention during(ScenarioWords.ScenarioBlock draft, Args args) {
        Quote period = (Quote) args.options("every").get(0).value();
        Node node = period.node();
        List<Expr> ends;
        if (node.is(Construct.RANGE)) {
            ends = node.children().stream().map(draft.reader(period)::expr).toList();
        } else {
            Object value = node.is(Construct.VALUE)
                    ? period.values().get(0)
                    : node.is(Construct.NAME) ? period.variables().get(node.text()) : 0;
            ends = args.ends(new Argument("", value, period.span())).stream()
                    .map(end -> Values.of(end.value(), end.at()))
                    .toList();
        }
        return new Intervention.During(
                ends.get(0),
                Optional.of(ends.get(1)),
                args.option("every").map(gap -> EquationReader.read(gap, draft.strata, draft.found)),
                actions(draft, args),
                args.at());
    }

    private static List<Action> actions(ScenarioWords.ScenarioBlock draft, Args args) {
        Quote body = (Quote) args.get(1).value();
        EquationReader reader = draft.reader(body);
        return body.node().children().stream()
                .map(line -> action(reader, line, body.span(line)))
                .toList();
    }

    private static Action action(EquationReader reader, Node line, Span at) {
        if (!line.is(Construct.CHANGE)) {
            return move(reader, Optional.empty(), line, at);
        }
        Name target = reader.target(line.child(0));
        Action.Operator operator = Action.Operator.valueOf(line.text());
        Node value = line.child(1);
        // With no arrow it may be the script's own function.
        if (!(value.is(Construct.CALL)
                && value.text().equals("move")
                && value.children().stream().anyMatch(part -> part.is(Construct.ARROW)))) {
            return new Action.Change(target, operator, reader.expr(value));
        } else if (operator != Action.Operator.SET) {
            throw new SirException(
                    Code.INTERVENTION,
                    at,
                    "a move is named with =, and its counts add up by themselves",
                    "write it as: " + target.name() + " = move(S >> V, 0.4*S)");
        }
        return move(reader, Optional.of(target), value, at);
    }

    private static Action move(EquationReader reader, Optional<Name> name, Node line, Span at) {
        boolean wellFormed = line.children().size() == 2 && line.child(0).is(Construct.ARROW);
        List<List<Flow.Party>> sides =
                wellFormed ? line.child(0).children().stream().map(reader::side).toList() : List.of();
        if (!wellFormed
                || sides.stream()
                        .anyMatch(side -> side.size() > 1 || side.stream().anyMatch(party -> party.count() > 1))
                || sides.get(0).equals(sides.get(1))) {
            throw new SirException(
                    Code.INTERVENTION,
                    at,
                    "'move' needs two different compartments and an amount",
                    "write it as: move S >> R, 0.4*S");
        }
        Function<List<Flow.Party>, Optional<Name>> end =
                side -> side.stream().findFirst().map(Flow.Party::compartment);
        return new Action.Move(name, end.apply(sides.get(0)), end.apply(sides.get(1)), reader.expr(line.child(1)), at);
    }
}
