package org.sirworkbench.script.words;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.ModelBuilder;
import org.sirworkbench.model.Slider;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.syntax.transform.ScriptCompiler;
import org.sirworkbench.time.TimeSpan;

/** The word {@code model} and the words that only a model has. */
final class ModelWords {
    private static final String HOME = "a model";

    private final Interpreter session;

    /** The labels of a dimension that wraps round. */
    private record Ring(Argument labels) {}

    /** A model block. */
    static final class ModelBlock extends SettingsBlock {
        final ModelBuilder builder;
        private String unit = "days";

        ModelBlock(String name, Span at) {
            builder = Model.builder(name).at(at);
        }

        @Override
        void param(Name parameter, Expr value) {
            builder.param(parameter, value);
        }

        @Override
        void initial(Name compartment, Expr value) {
            builder.initial(compartment, value);
        }

        @Override
        void label(Name name, String words) {
            builder.label(name, words);
        }

        @Override
        void slider(Slider slider) {
            builder.slider(slider);
        }

        @Override
        void time(TimeSpan time) {
            builder.time(
                    Double.isNaN(time.step())
                            ? new TimeSpan(time.from(), time.to(), 1, time.start(), time.at())
                            : time);
        }

        @Override
        String unit() {
            return unit;
        }
    }

    ModelWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value("model", "model('Name') { dS = … }, or in a scenario: model 'SIRS'", this::model);
        add(words, ScriptCompiler.EQUATION, "dS = -beta*S*I/N", this::equation);
        add(words, "flow", "flow S >> I, beta*S*I/N", FlowLine::read);
        add(words, "continuous", "continuous Cost, W", (draft, args) -> names(draft, args, draft.builder::continuous));
        add(words, "infected", "infected E, I", (draft, args) -> names(draft, args, draft.builder::infected));
        add(words, "hosts", "hosts Sm, Sf", (draft, args) -> names(draft, args, draft.builder::hosts));
        add(words, "output", "output N", (draft, args) -> names(draft, args, draft.builder::output));
        add(words, "unforced", "unforced beta1: 0", (draft, args) -> draft.settings(args, draft.builder::unforced));
        add(
                words,
                "diseaseFree",
                "diseaseFree S: 1000",
                (draft, args) -> draft.settings(args, draft.builder::diseaseFree));
        add(words, "strata", "strata age: ['child', 'adult']", this::strata);
        words.value(
                "ring",
                "strata k: ring(1..4)",
                args -> new Ring(args.options().count(1, 1).get(0)));
        add(words, "unit", "unit 'weeks'", (draft, args) -> {
            draft.unit = args.text(args.options().count(1, 1).get(0));
            draft.builder.unit(draft.unit);
        });
    }

    /** A model, the name of a built-in one, or a scenario's. */
    static Model modelOf(Args args, Argument argument) {
        if (argument.value() instanceof Model model) {
            return model;
        } else if (argument.value() instanceof ScenarioResult scenario) {
            return scenario.getModel();
        } else if (argument.value() instanceof CharSequence name) {
            try {
                return BuiltIns.model(name.toString());
            } catch (SirException e) {
                throw new SirException(e.diagnostics().stream()
                        .map(fault -> fault.orAt(argument.at()))
                        .toList());
            }
        }
        throw args.wrong(argument, "a model, or the name of a built-in one");
    }

    private void add(Words words, String word, String usage, BiConsumer<ModelBlock, Args> meaning) {
        words.action(
                word, usage, args -> session.in(ModelBlock.class, HOME, args, draft -> meaning.accept(draft, args)));
    }

    private Model model(Args args) {
        args.options().count(args.block().isPresent() ? 0 : 1, 1);
        Model model = args.block().isPresent() ? define(args) : modelOf(args, args.get(0));
        Optional<ScenarioWords.ScenarioBlock> scenario = session.current(ScenarioWords.ScenarioBlock.class);
        scenario.ifPresent(draft -> draft.use(model, args.at()));
        return scenario.isEmpty() || args.block().isPresent() ? session.catalogue.add(model) : model;
    }

    private Model define(Args args) {
        ModelBlock draft = session.within(
                new ModelBlock(args.first().map(args::text).orElse(""), args.at()), args.requiredBlock());
        draft.carryOut();
        draft.found.throwErrors();
        return draft.builder.draft();
    }

    private void equation(ModelBlock draft, Args args) {
        Quote target = (Quote) args.get(0).value();
        draft.later(target.span(), () -> {
            EquationReader reader = draft.reader(target);
            Expr value = EquationReader.read(args.get(1), draft.strata, draft.found);
            if (reader.isTimed(target.node())) {
                draft.builder.next(new TimedName(target.node(), target, reader).stepped(), value);
            } else {
                draft.builder.equation(reader.target(target.node()), value);
            }
        });
    }

    private void names(ModelBlock draft, Args args, Consumer<Name> add) {
        for (Argument argument : args.options().count(1, Integer.MAX_VALUE).positional()) {
            if (!(argument.value() instanceof Quote quote)
                    || !quote.node().children().isEmpty()) {
                throw args.misuse(argument.at(), "'" + args.said.word() + "' takes plain names");
            }
            add.accept(draft.reader(quote).target(quote.node()));
        }
    }

    private void strata(ModelBlock draft, Args args) {
        for (Argument dimension : args.settings()) {
            Argument labels = dimension.value() instanceof Ring ring ? ring.labels() : dimension;
            if (!(labels.value() instanceof Collection || labels.value() instanceof Object[])) {
                throw args.wrong(labels, "a list of labels");
            }
            draft.strata.add(dimension.name());
            BiConsumer<Name, List<String>> declare =
                    dimension.value() instanceof Ring ? draft.builder::ring : draft.builder::strata;
            declare.accept(
                    Expr.name(dimension.name()).placed(dimension.at()),
                    args.each(labels).stream()
                            .map(label -> Values.label(label.value()))
                            .toList());
        }
    }
}
