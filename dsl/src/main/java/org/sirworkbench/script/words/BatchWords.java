package org.sirworkbench.script.words;

import groovy.lang.Range;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Design;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.Sensitivity;
import org.sirworkbench.batch.Sweep;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.PosteriorResult;
import org.sirworkbench.script.results.SensitivityResult;
import org.sirworkbench.script.results.SweepResult;
import org.sirworkbench.script.results.Times;
import org.sirworkbench.script.results.Values;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** {@code sweep} and {@code sensitivity}, their {@code vary} and {@code measure}, and the distributions. */
final class BatchWords {
    private static final String HOME = "a sweep or a sensitivity analysis";

    private final Interpreter session;

    /** A sweep or sensitivity block. */
    private static final class SweepBlock extends Block {
        final Inputs base;
        final Map<String, double[]> lists = new LinkedHashMap<>();
        final Map<String, Distribution> distributions = new LinkedHashMap<>();
        final List<Outcome> measures = new ArrayList<>();
        final boolean sampled;
        Optional<Design> draws = Optional.empty();
        private final Set<String> names = new HashSet<>();

        SweepBlock(Scenario scenario, boolean sampled) {
            this.base = Inputs.of(scenario);
            this.sampled = sampled;
        }

        void claim(Argument named) {
            if (!names.add(named.name())) {
                throw new SirException(
                        Code.SWEEP,
                        named.at(),
                        "'" + named.name() + "' is used twice, and each needs a column of its own",
                        "keep one of them, or rename the measure");
            }
        }
    }

    BatchWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        new OptimiseWords(session).addTo(words);
        words.value("sweep", "sweep(base) { vary R0: linspace(1, 4, 100); measure size: last('R') }", this::sweep);
        words.value(
                "sensitivity",
                "sensitivity(base, samples: 4096, seed: 1) { vary R0: uniform(2, 4); measure size: last('R') }",
                this::sensitivity);
        words.action(
                "vary",
                "vary R0: linspace(1, 4, 100), gamma: [0.1, 0.2]",
                args -> session.in(SweepBlock.class, HOME, args, draft -> vary(draft, args)));
        words.action(
                "measure",
                "measure height: peak('I'), day: peakTime('I'), size: last('R'), early: value('I', 30), cases: total('infections')",
                args -> session.in(
                        SweepBlock.class,
                        HOME,
                        args,
                        draft -> args.settings()
                                .forEach(setting -> draft.attempt(setting.at(), () -> measure(draft, args, setting)))));
        distribution(words, "uniform(low, high)", x -> Distribution.uniform(x[0], x[1]));
        distribution(words, "logUniform(low, high)", x -> Distribution.logUniform(x[0], x[1]));
        distribution(words, "normal(mean, sd)", x -> Distribution.normal(x[0], x[1]));
        distribution(words, "exponential(rate)", x -> Distribution.exponential(x[0]));
        distribution(words, "logNormal(meanlog, sdlog)", x -> Distribution.logNormal(x[0], x[1]));
        distribution(words, "gammaDist(shape, rate)", x -> Distribution.gamma(x[0], x[1]));
        distribution(words, "betaDist(a, b)", x -> Distribution.beta(x[0], x[1]));
    }

    /** Each number can be given in its place or by its name. */
    private static void distribution(Words words, String usage, Function<double[], Distribution> make) {
        List<String> parts = List.of(usage.split("[(), ]+"));
        List<String> names = parts.subList(1, parts.size());
        words.value(parts.get(0), usage, args -> {
            int placed = args.count(0, names.size()).positional().size();
            args.options(Stream.concat(names.stream().skip(placed), Stream.of("min", "max"))
                    .toList());
            return make.apply(IntStream.range(0, names.size())
                            .mapToDouble(i -> args.number(i < placed ? args.get(i) : args.required(names.get(i))))
                            .toArray())
                    .between(
                            args.number("min", Double.NEGATIVE_INFINITY), args.number("max", Double.POSITIVE_INFINITY));
        });
    }

    private SweepBlock draft(Args args, boolean sampled) {
        args.options(sampled || args.option("samples").isPresent() ? List.of("samples", "seed") : List.of("samples"))
                .count(1, 1);
        SweepBlock draft = session.within(
                new SweepBlock(ScenarioWords.scenarioOf(session, args, args.get(0)), sampled), args.requiredBlock());
        draft.found.throwErrors();
        if (draft.draws.isPresent() && (sampled || !draft.lists.isEmpty())) {
            throw new SirException(
                    Code.SWEEP,
                    args.at(),
                    "the draws of a posterior are varied alone, with one run for each",
                    "write: sweep(plan) { vary post }");
        }
        return draft;
    }

    private SweepResult sweep(Args args) {
        SweepBlock draft = draft(args, args.option("samples").isPresent());
        Design design = draft.sampled
                ? Design.latinHypercube(draft.distributions, args.count("samples", 0), session.seed(args))
                : draft.draws.orElseGet(() -> Design.grid(draft.lists));
        return new SweepResult(
                session, new Sweep(draft.base.scenario(), design, draft.measures, session.workers("Sweep")), args.at());
    }

    private SensitivityResult sensitivity(Args args) {
        SweepBlock draft = draft(args, true);
        return new SensitivityResult(
                session,
                new Sensitivity(
                        draft.base.scenario(),
                        draft.distributions,
                        draft.measures,
                        args.count("samples", 4096),
                        session.seed(args),
                        session.workers("Sensitivity")),
                args.at());
    }

    private static void vary(SweepBlock draft, Args args) {
        if (args.positional().size() == 1 && args.get(0).value() instanceof PosteriorResult posterior) {
            args.options();
            draft.draws = Optional.of(posterior.design(draft.base));
            draft.draws.get().names().forEach(name -> draft.claim(new Argument(name, posterior, args.at())));
        } else {
            args.settings().forEach(setting -> draft.attempt(setting.at(), () -> vary(draft, args, setting)));
        }
    }

    private static void vary(SweepBlock draft, Args args, Argument setting) {
        draft.base.cellsSetBy(setting.name());
        draft.claim(setting);
        if (setting.value() instanceof Range) {
            String ends = args.ends(setting).stream()
                    .map(end -> Values.label(end.value()))
                    .collect(Collectors.joining(", "));
            throw new SirException(
                    Code.SWEEP,
                    "a range does not say which values to take",
                    draft.sampled
                            ? "write: vary " + setting.name() + ": uniform(" + ends + "), or without samples: linspace("
                                    + ends + ", 50)"
                            : "write: vary " + setting.name() + ": linspace(" + ends + ", 50)");
        } else if (setting.value() instanceof Distribution distribution) {
            if (!draft.sampled) {
                throw new SirException(
                        Code.SWEEP,
                        "a distribution needs a number of samples",
                        "write: sweep(base, samples: 10_000, seed: 1) { … }");
            }
            draft.distributions.put(setting.name(), distribution);
        } else if (draft.sampled) {
            throw new SirException(
                    Code.SWEEP,
                    "with samples, each name needs a distribution, not " + Failures.describe(setting.value()),
                    "write, for example: vary " + setting.name() + ": uniform(2, 4)");
        } else {
            draft.lists.put(setting.name(), values(args, setting, draft.base.scenario()));
        }
    }

    /** A list of numbers or dates. */
    static double[] values(Args args, Argument list, Scenario scenario) {
        return list.value() instanceof double[] array
                ? array.clone()
                : args.each(list).stream()
                        .mapToDouble(value -> value(args, value, scenario))
                        .toArray();
    }

    static double value(Args args, Argument value, Scenario scenario) {
        return value.value() instanceof CharSequence date ? Times.of(date, scenario.calendar()) : args.number(value);
    }

    private static void measure(SweepBlock draft, Args args, Argument setting) {
        draft.claim(setting);
        draft.measures.add(new MeasureCalls(draft.base, args, draft.found).measure(setting));
    }
}
