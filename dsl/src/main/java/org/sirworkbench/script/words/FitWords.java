package org.sirworkbench.script.words;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.fit.Family;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Observation;
import org.sirworkbench.fit.Posterior;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.fit.Unknown;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.FitResult;
import org.sirworkbench.script.results.PosteriorResult;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.read.Data;

/** {@code fit} and {@code posterior}, with their {@code estimate}, {@code prior} and {@code observe}. */
final class FitWords {
    private static final Map<String, Family> FAMILIES = Arrays.stream(Family.values())
            .collect(Collectors.toMap(Family::word, family -> family, (a, b) -> a, TreeMap::new));

    private final Interpreter session;

    /** A fit or posterior block. */
    private static final class FitBlock extends Block {
        final Scenario scenario;
        final boolean bayesian;
        final List<Unknown> unknowns = new ArrayList<>();
        final List<Observation> observations = new ArrayList<>();

        FitBlock(Scenario scenario, boolean bayesian) {
            this.scenario = scenario;
            this.bayesian = bayesian;
        }
    }

    FitWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value("fit", "fit(base, flu) { estimate R0: 1..10; observe in_bed: poisson(mean: I) }", this::fit);
        words.value(
                "posterior",
                "posterior(base, flu, chains: 4, draws: 2000, seed: 1) { prior R0: normal(3, 1, min: 0); observe in_bed: poisson(mean: I) }",
                this::posterior);
        line(words, "estimate", "estimate R0: 1..10, rho: 0..1", FitWords::estimate);
        line(words, "prior", "prior R0: normal(3, 1, min: 0), k: exponential(0.1)", FitWords::prior);
        line(words, "observe", "observe in_bed: negBinomial(mean: rho*I, size: k)", FitWords::observe);
    }

    @FunctionalInterface
    private interface UnknownLine {
        void add(FitBlock draft, Args args, Argument setting);
    }

    private void line(Words words, String word, String usage, UnknownLine line) {
        words.action(
                word,
                usage,
                args -> session.in(
                        FitBlock.class,
                        "a fit or a posterior",
                        args,
                        draft -> args.settings()
                                .forEach(
                                        setting -> draft.attempt(setting.at(), () -> line.add(draft, args, setting)))));
    }

    private Problem problem(Args args, boolean bayesian) {
        Scenario scenario =
                ScenarioWords.scenarioOf(session, args, args.count(2, 2).get(0));
        Data data = DataResult.of(args, args.get(1));
        FitBlock draft = session.within(new FitBlock(scenario, bayesian), args.requiredBlock());
        draft.found.throwErrors();
        return new Problem(scenario, data, draft.unknowns, draft.observations);
    }

    /** A fit's seed only chooses its starts, so it has one by default. */
    private FitResult fit(Args args) {
        Problem problem = problem(args.options("seed"), false);
        long seed = session.noteSeed(args, args.option("seed").map(args::whole).orElse(1L));
        return new FitResult(session, () -> new Fit(problem, seed), args.at());
    }

    private PosteriorResult posterior(Args args) {
        Problem problem = problem(args.options("chains", "draws", "seed"), true);
        int chains = args.count("chains", 4);
        int draws = args.count("draws", 2000);
        Posterior.check(problem, chains, draws);
        long seed = session.seed(args);
        return new PosteriorResult(
                session, () -> new Posterior(problem, chains, draws, seed, session.workers("Posterior")), args.at());
    }

    private static void estimate(FitBlock draft, Args args, Argument setting) {
        if (draft.bayesian) {
            throw new SirException(
                    Code.FIT,
                    "a posterior needs a prior for each unknown",
                    "write, for example: prior " + setting.name() + ": uniform(1, 10)");
        }
        List<Argument> ends = args.ends(setting);
        draft.unknowns.add(
                Unknown.between(setting.name(), args.number(ends.get(0)), args.number(ends.get(1)), setting.at()));
    }

    private static void prior(FitBlock draft, Args args, Argument setting) {
        if (!draft.bayesian) {
            throw new SirException(
                    Code.FIT,
                    "a fit takes bounds, not priors",
                    "write: estimate " + setting.name() + ": 1..10; or use posterior in place of fit");
        } else if (!(setting.value() instanceof Distribution distribution)) {
            throw args.wrong(setting, "a distribution");
        } else {
            draft.unknowns.add(new Unknown(setting.name(), distribution, setting.at()));
        }
    }

    private static void observe(FitBlock draft, Args args, Argument setting) {
        if (!(setting.value() instanceof Quote quote)
                || !quote.node().is(Node.Construct.CALL)
                || !FAMILIES.containsKey(quote.node().text())) {
            throw new SirException(
                    Code.FIT,
                    "an observation must say how the data scatter about the model",
                    Spelling.suggest(
                            setting.value() instanceof Quote quote
                                    ? quote.node().text()
                                    : "",
                            FAMILIES.keySet(),
                            "write, for example, poisson(mean: I); the choices are"));
        }
        Family family = FAMILIES.get(quote.node().text());
        String usage = "write it as: " + family.word()
                + family.arguments().stream().map(name -> name + ": …").collect(Collectors.joining(", ", "(", ")"));
        Map<String, Node> given = new HashMap<>();
        Iterator<String> unnamed = family.arguments().iterator();
        for (Node argument : quote.node().children()) {
            String name = argument.is(Node.Construct.ENTRY)
                    ? argument.child(0).text()
                    : unnamed.hasNext() ? unnamed.next() : "";
            if (!family.arguments().contains(name)
                    || given.put(name, argument.is(Node.Construct.ENTRY) ? argument.child(1) : argument) != null) {
                throw new SirException(
                        Code.FIT,
                        quote.span(argument),
                        "'" + family.word() + "' does not take " + (name.isEmpty() ? "this" : "'" + name + "' here"),
                        usage);
            }
        }
        if (given.size() < family.arguments().size()) {
            throw new SirException(
                    Code.FIT,
                    quote.span(),
                    "'" + family.word() + "' needs " + String.join(" and ", family.arguments()),
                    usage);
        }
        EquationReader reader =
                new EquationReader(quote, draft.scenario.model().strata().keySet(), draft.found);
        draft.observations.add(new Observation(
                setting.name(),
                family,
                family.arguments().stream()
                        .map(name -> reader.expr(given.get(name)))
                        .toList(),
                setting.at()));
    }
}
