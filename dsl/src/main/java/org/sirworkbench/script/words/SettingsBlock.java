package org.sirworkbench.script.words;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Slider;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.time.TimeSpan;

/**
 * A model or scenario block. Its lines are kept until it ends, because what an equation means can depend on a line that
 * comes later, such as {@code strata} or {@code model}.
 */
abstract class SettingsBlock extends Block {
    /** The model's dimensions; complete by the time the lines are carried out. */
    final Set<String> strata = new HashSet<>();

    private final List<Runnable> lines = new ArrayList<>();

    final void later(Span at, Runnable line) {
        lines.add(() -> attempt(at, line));
    }

    final void carryOut() {
        lines.forEach(Runnable::run);
    }

    final EquationReader reader(Quote quote) {
        return new EquationReader(quote, strata, found);
    }

    /** Gives each named argument's value, as an expression, to a builder. */
    final void settings(Args args, BiConsumer<Name, Expr> set) {
        for (WordUse.Argument setting : args.settings()) {
            attempt(setting.at(), () -> {
                // A plain value is copied now, for a map could change before the block ends.
                Expr plain = setting.value() instanceof Quote ? null : Values.of(setting.value(), setting.at());
                later(
                        setting.at(),
                        () -> set.accept(
                                Expr.name(setting.name()).placed(setting.at()),
                                plain != null ? plain : EquationReader.read(setting, strata, found)));
            });
        }
    }

    abstract void param(Name parameter, Expr value);

    abstract void initial(Name compartment, Expr value);

    abstract void label(Name name, String words);

    abstract void slider(Slider slider);

    abstract void time(TimeSpan time);

    abstract String unit();
}
