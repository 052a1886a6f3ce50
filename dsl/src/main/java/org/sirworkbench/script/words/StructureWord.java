package org.sirworkbench.script.words;

import java.util.Optional;
import java.util.Set;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.StructuralUse;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.syntax.transform.ScriptCompiler;

/** Passes on to a model which of the script's numbers have given it its structure. No script writes this word. */
final class StructureWord {
    private StructureWord() {}

    static void addTo(Words words, Interpreter session) {
        words.action(
                ScriptCompiler.STRUCTURE,
                "",
                args -> session.current(ModelWords.ModelBlock.class).ifPresent(draft -> note(draft, args)));
    }

    private static void note(ModelWords.ModelBlock draft, Args args) {
        Optional<Expr> condition = Optional.ofNullable((Quote) args.get(1).value())
                .map(quote -> new EquationReader(quote, Set.of(), new Diagnostics()).expr(quote.node()))
                .filter(test -> test.find(Expr.Name.class).stream()
                        .allMatch(name -> name.fallback().orElse(name) instanceof Expr.Num));
        for (Argument number : args.said.named()) {
            draft.builder.structural(new StructuralUse(
                    number.name(),
                    ((Expr.Num) Values.of(number.value(), number.at())).value(),
                    StructuralUse.Purpose.valueOf(args.text(args.get(0))),
                    condition.filter(test -> test.find(Expr.Name.class).stream()
                            .anyMatch(name -> name.name().equals(number.name()))),
                    args.at()));
        }
    }
}
