package org.sirworkbench.script.words;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Schedule;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.model.Slider;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.results.StateResult;
import org.sirworkbench.script.results.Times;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.settings.SolverMethod;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.syntax.transform.ScriptCompiler;
import org.sirworkbench.table.Column;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** The word {@code scenario}, and the words that give a scenario or a model its values. */
final class ScenarioWords {
    private final Interpreter session;

    /** A scenario block. */
    static final class ScenarioBlock extends SettingsBlock {
        ScenarioBuilder builder;
        private Model model;
        private boolean chosen;
        private Optional<StartingState> start = Optional.empty();
        private final Map<String, Expr> initial = new HashMap<>();
        /** The names that params and initial have set, and those that plain Groovy has assigned to. */
        private final Set<String> set = new HashSet<>();

        private final Map<String, Span> assigned = new LinkedHashMap<>();

        ScenarioBlock(Optional<Model> model) {
            this.model = model.orElse(null);
        }

        void use(Model other, Span at) {
            // In 'model make(3)' the same model comes twice: as it is made, and as it is named.
            if (chosen && !other.equals(model)) {
                found.error(Code.CONFLICT, at, "this scenario already has a model", "keep one 'model' line");
            }
            model = other;
            chosen = true;
        }

        @Override
        void param(Name parameter, Expr value) {
            set.add(parameter.name());
            builder.param(parameter, value);
        }

        @Override
        void initial(Name compartment, Expr value) {
            set.add(compartment.name());
            initial.put(compartment.name(), value);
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
            builder.time(time);
        }

        @Override
        String unit() {
            return model.unit();
        }
    }

    ScenarioWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value("scenario", "scenario('Name', from: base) { params beta: 0.3 }", this::scenario);
        words.action("params", "params beta: 0.3, gamma: 0.1", args -> {
            if (session.current(ObserveBlock.class).isPresent()) {
                session.in(ObserveBlock.class, "", args, block -> block.params(args));
            } else {
                session.in(
                        SettingsBlock.class,
                        "a scenario or a model",
                        args,
                        block -> block.settings(args, block::param));
            }
        });
        shared(
                words,
                "initial",
                "initial S: 999, I: 1, or in a scenario: initial other.equilibrium",
                ScenarioWords::initial);
        shared(words, "time", "time 0..160, step: 1, start: '2020-02-24'", this::time);
        shared(words, "label", "label E: 'Dead'", this::label);
        shared(words, "slider", "slider 'R0', 0..20, label: 'Basic reproduction number', step: 0.1", this::slider);
        own(
                session,
                words,
                "normalize",
                "normalize()",
                (draft, args) ->
                        draft.builder.normalize(args.options().count(0, 0).at()));
        own(session, words, "solver", "solver 'dp853', rtol: 1e-10, atol: 1e-12", this::solver);
        own(
                session,
                words,
                "stochastic",
                "stochastic runs: 1000, seed: 1, method: 'binomial', dt: 0.1",
                this::stochastic);
        words.value("steps", "steps(0: 0.3, 20: 0.15), or steps(table, 'column')", args -> schedule(args, false));
        words.value("linear", "linear(0: 0.3, 60: 0.1), or linear(table, 'column')", args -> schedule(args, true));
        own(
                session,
                words,
                ScriptCompiler.ASSIGNED,
                "",
                (draft, args) -> draft.assigned.put(args.text(args.get(0)), args.at()));
        words.value("linspace", "linspace(1, 4, 100)", ScenarioWords::linspace);
    }

    /** Adds a word that only a scenario has. It is carried out when the block ends and the model is known. */
    static void own(
            Interpreter session, Words words, String word, String usage, BiConsumer<ScenarioBlock, Args> meaning) {
        words.action(
                word,
                usage,
                args -> session.in(
                        ScenarioBlock.class,
                        "a scenario",
                        args,
                        draft -> draft.later(args.at(), () -> meaning.accept(draft, args))));
    }

    private void shared(Words words, String word, String usage, BiConsumer<SettingsBlock, Args> meaning) {
        words.action(
                word,
                usage,
                args -> session.in(
                        SettingsBlock.class, "a scenario or a model", args, block -> meaning.accept(block, args)));
    }

    private ScenarioResult scenario(Args args) {
        args.options("from").count(0, 1);
        Optional<Scenario> base = args.option("from").map(from -> scenarioOf(session, args, from));
        String name = args.first().map(args::text).orElse("");
        ScenarioBlock draft = new ScenarioBlock(base.map(Scenario::model).or(session.catalogue::lastModel));
        args.block().ifPresent(body -> session.within(draft, body));
        if (draft.model == null) {
            throw new SirException(
                    Code.INCOMPLETE,
                    "this scenario has no model",
                    "define a model above it, or name a built-in one inside it: model 'SIR'");
        }
        draft.builder = base.map(Scenario::derive)
                .orElseGet(() -> Scenario.of(draft.model))
                .model(draft.model)
                .name(name)
                .at(args.at());
        draft.strata.addAll(draft.model.strata().keySet());
        draft.carryOut();
        draft.start.ifPresent(start -> start.giveTo(draft.builder, draft.model, draft.initial, draft.found));
        draft.assigned.forEach((variable, at) -> warnIfMeantForModel(draft, variable, at));
        // After a line that could not be read, a complaint of a missing value would only repeat it.
        boolean lost = draft.found.errorCount() > 0;
        try {
            ScenarioResult result = session.catalogue.build(draft.model, draft.builder);
            draft.start.ifPresent(start -> start.check(result.simulation.scenario(), draft.found));
            draft.found.throwErrors();
            draft.found.warnings().forEach(session::warn);
            session.catalogue.scenarios.add(result);
            return result;
        } catch (SirException e) {
            e.diagnostics().stream()
                    .filter(fault -> !(lost && fault.code() == Code.NO_VALUE))
                    .forEach(fault -> draft.found.add(fault.orAt(args.at())));
            throw new SirException(draft.found.errors());
        }
    }

    private void warnIfMeantForModel(ScenarioBlock draft, String name, Span at) {
        if (draft.model.allNames().contains(name) && !draft.set.contains(name)) {
            session.warn(Diagnostic.warning(
                    Code.COPIED_VALUE,
                    at,
                    "this sets a variable of the script, and leaves the model's '" + name + "' as it is",
                    "write: " + (draft.model.compartments().contains(name) ? "initial " : "params ") + name + ": …"));
        }
    }

    private static void initial(SettingsBlock block, Args args) {
        Optional<Argument> other = args.first()
                .filter(first -> first.value() instanceof StateResult || first.value() instanceof RunResult);
        if (other.isEmpty()) {
            block.settings(args, block::initial);
            return;
        } else if (!(block instanceof ScenarioBlock draft) || draft.start.isPresent()) {
            throw args.misuse(other.get().at(), "only a scenario can start from another, and from one only");
        } else if (other.get().value() instanceof StateResult state) {
            draft.start =
                    Optional.of(new StartingState(state, args.count(1, 1).get(0).at()));
        } else {
            throw new SirException(
                    Code.ARGUMENT,
                    other.get().at(),
                    "it is not clear which state of this scenario to start from",
                    "add .equilibrium or .last()");
        }
        if (!args.said.named().isEmpty()) {
            WordUse said = args.said;
            block.settings(
                    new Args(new WordUse(said.word(), said.at(), said.script(), List.of(), said.named()), ""),
                    block::initial);
        }
    }

    private void time(SettingsBlock block, Args args) {
        List<Argument> ends = args.options("step", "start").count(1, 1).ends(args.get(0));
        Optional<LocalDate> start = args.option("start")
                .or(() -> Optional.of(ends.get(0)).filter(first -> !(first.value() instanceof Number)))
                .map(date -> Calendar.parse(args.text(date), date.at()));
        double step = args.option("step")
                .map(args::number)
                .map(given -> given.isNaN() ? 0 : given)
                .orElse(Double.NaN);
        block.later(args.at(), () -> {
            Optional<Calendar> calendar = start.map(date -> Calendar.of(date, block.unit()));
            block.time(new TimeSpan(
                    Times.of(ends.get(0).value(), calendar),
                    Times.of(ends.get(1).value(), calendar),
                    step,
                    start,
                    args.get(0).at()));
        });
    }

    private void label(SettingsBlock block, Args args) {
        for (Argument label : args.settings()) {
            String words = args.text(label);
            block.later(label.at(), () -> block.label(Expr.name(label.name()).placed(label.at()), words));
        }
    }

    private void slider(SettingsBlock block, Args args) {
        args.options("label", "step").count(1, 2);
        List<Double> ends = args.positional().size() == 2
                ? args.ends(args.get(1)).stream().map(args::number).toList()
                : List.of(Double.NaN, Double.NaN);
        Slider slider = new Slider(
                args.text(args.get(0)),
                ends.get(0),
                ends.get(1),
                args.number("step", 0),
                args.text("label").orElse(""),
                args.get(0).at());
        block.later(args.at(), () -> block.slider(slider));
    }

    private void solver(ScenarioBlock draft, Args args) {
        args.options("rtol", "atol", "dt").count(0, 1);
        Span at = args.first().map(Argument::at).orElse(args.at());
        draft.builder.solver(new SolverSettings(
                args.first()
                        .map(name -> SolverMethod.named(args.text(name), at))
                        .orElse(SolverMethod.AUTO),
                args.number("rtol", Double.NaN),
                args.number("atol", Double.NaN),
                args.number("dt", Double.NaN),
                at));
    }

    private void stochastic(ScenarioBlock draft, Args args) {
        args.options("runs", "seed", "method", "dt").count(0, 0);
        draft.builder.chance(Optional.of(new StochasticSettings(
                args.count("runs", 1),
                session.seed(args),
                args.text("method")
                        .map(name -> StochasticSettings.Method.named(name, args.at()))
                        .orElse(StochasticSettings.Method.EXACT),
                args.number("dt", Double.NaN),
                args.at())));
    }

    /** A scenario; or a model, or the name of a built-in one, as its defaults run it. */
    static Scenario scenarioOf(Interpreter session, Args args, Argument argument) {
        if (!(argument.value() instanceof ScenarioResult
                || argument.value() instanceof Model
                || argument.value() instanceof CharSequence)) {
            throw args.wrong(argument, "a scenario");
        }
        return (argument.value() instanceof ScenarioResult result
                        ? result
                        : session.catalogue.ofModel(ModelWords.modelOf(args, argument)))
                .simulation()
                .scenario();
    }

    private Expr schedule(Args args, boolean linear) {
        Object first = args.options().count(1, 2).get(0).value();
        if (first instanceof Quote quote) {
            Diagnostics found = new Diagnostics();
            Schedule schedule = new EquationReader(quote, Set.of(), found)
                    .schedule(linear, quote.node().children(), args.at());
            found.throwErrors();
            return schedule;
        } else if (first instanceof DataResult table) {
            String column = args.text(args.count(2, 2).get(1));
            Schedule schedule = DataTimes.schedule(table.data, column, linear, args.at());
            if (schedule.times().size() < table.data.size()) {
                session.warn(Diagnostic.warning(
                        Code.DATA_READING,
                        args.at(),
                        (table.data.size() - schedule.times().size()) + " rows have no value for '" + column + "'",
                        "the schedule bridges them from the rows on either side"));
            }
            return schedule;
        } else if (first instanceof Map<?, ?> knots) {
            return new Schedule(
                    linear,
                    knots.keySet().stream()
                            .map(time -> Values.of(time, args.at()))
                            .toList(),
                    knots.values().stream()
                            .map(value -> Values.of(value, args.at()))
                            .toList(),
                    args.at());
        }
        throw args.wrong(args.get(0), "times and values, or a table of data");
    }

    private static List<Double> linspace(Args args) {
        double from = args.number(args.options().count(3, 3).get(0));
        double to = args.number(args.get(1));
        long count = args.whole(args.get(2));
        if (count < 2 || count > TimeSpan.MAX_ROWS || !Double.isFinite(to - from)) {
            throw args.misuse(
                    args.get(2).at(),
                    "linspace makes from 2 to " + TimeSpan.MAX_ROWS
                            + " values, which is the limit, between two ordinary numbers");
        }
        return Column.of(
                "linspace",
                LongStream.range(0, count)
                        .mapToDouble(i -> i == count - 1 ? to : Grid.tidy(from + (to - from) * i / (count - 1)))
                        .toArray());
    }
}
