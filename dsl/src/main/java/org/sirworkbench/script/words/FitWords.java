package org.sirworkbench.script.words;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.filter.Checkpoint;
import org.sirworkbench.filter.FilterLikelihood;
import org.sirworkbench.filter.IteratedSearch;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.ParticleCount;
import org.sirworkbench.fit.FilteredFit;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Formula;
import org.sirworkbench.fit.PointLikelihood;
import org.sirworkbench.fit.Posterior;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.fit.TrajectoryFit;
import org.sirworkbench.fit.Unknown;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.FitResult;
import org.sirworkbench.script.results.LikelihoodResult;
import org.sirworkbench.script.results.PosteriorResult;
import org.sirworkbench.stats.Distribution;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.read.Data;

/**
 * {@code fit}, {@code posterior} and {@code likelihood}, with their {@code estimate}, {@code prior} and
 * {@code observe}.
 */
final class FitWords {
    private static final int MOST_REPEATS = 10_000;

    private final Interpreter session;

    /** A fit or posterior block. */
    private static final class FitBlock extends ObserveBlock {
        final boolean bayesian;
        final List<Unknown> unknowns = new ArrayList<>();
        /** They are read last, when all the names are known. */
        final List<Runnable> derivations = new ArrayList<>();

        final List<Formula> formulas = new ArrayList<>();

        FitBlock(Scenario scenario, boolean bayesian) {
            super(scenario);
            this.bayesian = bayesian;
        }

        boolean has(String name) {
            return scenario.flat().find(name).isPresent()
                    || unknowns.stream().anyMatch(unknown -> unknown.name().equals(name))
                    || params.stream().anyMatch(setting -> setting.name().equals(name));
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
        line(
                words,
                "derive",
                "derive meanAge: 1/force, height: peak('I')",
                (draft, args, setting) ->
                        draft.derivations.add(() -> draft.attempt(setting.at(), () -> derive(draft, args, setting))));
        words.value(
                "likelihood",
                "likelihood(base, flu) { params k: 10; observe in_bed: negBinomial(mean: I, size: k) }",
                this::likelihood);
        words.action(
                "observe",
                "observe in_bed: negBinomial(mean: rho*I, size: k)",
                args -> session.in(
                        ObserveBlock.class,
                        "a fit, a posterior or a likelihood",
                        args,
                        draft -> args.settings()
                                .forEach(setting -> draft.attempt(setting.at(), () -> draft.observe(setting)))));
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

    private Scenario scenario(Args args) {
        return ScenarioWords.scenarioOf(session, args, args.count(2, 2).get(0));
    }

    /** One table, or a list of them. */
    private static List<Data> tables(Args args) {
        Argument given = args.get(1);
        return (given.value() instanceof List<?> list && !list.isEmpty()
                        ? list
                        : Collections.singletonList(given.value()))
                .stream()
                        .map(table -> DataResult.of(args, new Argument(given.name(), table, given.at())))
                        .toList();
    }

    private Problem problem(Args args, boolean bayesian) {
        FitBlock draft = new FitBlock(scenario(args), bayesian);
        List<Data> tables = tables(args);
        ObserveBlock.read(session, args, draft);
        draft.derivations.forEach(Runnable::run);
        draft.found.throwErrors();
        return problem(draft, tables, draft.unknowns, draft.formulas);
    }

    private Problem problem(ObserveBlock draft, List<Data> tables, List<Unknown> unknowns, List<Formula> formulas) {
        Problem problem = new Problem(draft.scenario, tables, unknowns, draft.observations, draft.params, formulas);
        session.catalogue.lengthen(draft.scenario, problem.scenario().time().to());
        return problem;
    }

    private LikelihoodResult likelihood(Args args) {
        ObserveBlock draft = new ObserveBlock(scenario(args.options("particles", "replicates", "seed")));
        List<Data> tables = tables(args);
        ObserveBlock.read(session, args, draft);
        Problem problem = problem(draft, tables, List.of(), List.of());
        PointLikelihood.check(problem);
        if (!isFiltered(problem, args, "particles", "replicates", "seed")) {
            return new LikelihoodResult(session, problem, () -> new PointLikelihood(problem), args.at());
        }
        OptionalInt particles = particles(args);
        int replicates = count(args, "replicates", 1, MOST_REPEATS).orElse(FilterLikelihood.REPLICATES);
        Jobs jobs = new Jobs(
                session::workers,
                session.noteSeed(
                        args,
                        args.option("seed")
                                .map(args::whole)
                                .orElse(problem.scenario()
                                        .chance()
                                        .orElseThrow()
                                        .seed())));
        return new LikelihoodResult(
                session, problem, () -> new PointLikelihood(problem, particles, replicates, jobs), args.at());
    }

    /** A fit should end in the same place whatever its seed, so it has one by default. */
    private FitResult fit(Args args) {
        Problem problem = problem(args.options("seed", "particles", "starts"), false);
        Fit.check(problem);
        long seed = session.noteSeed(args, args.option("seed").map(args::whole).orElse(1L));
        if (!isFiltered(problem, args, "particles", "starts")) {
            return new FitResult(
                    session, problem, () -> new TrajectoryFit(problem, seed, session.workers("Fit")), args.at());
        }
        OptionalInt particles = particles(args);
        int starts = count(args, "starts", 2, MOST_REPEATS).orElse(IteratedSearch.STARTS);
        return new FitResult(
                session,
                problem,
                () -> new FilteredFit(
                        problem,
                        starts,
                        particles,
                        new Jobs(
                                session::workers,
                                seed,
                                checkpoint(args, "fit", seed + " " + starts + " " + particles, problem))),
                args.at());
    }

    /** Where a search saves its steps: in the cache, under all that could change its result. */
    private Checkpoint checkpoint(Args args, String word, String options, Problem problem) {
        String folder = System.getProperty("sir.cache", "");
        String build = System.getProperty("sir.build", "");
        if (folder.isEmpty() || build.isEmpty()) {
            return Checkpoint.none();
        }
        Checkpoint checkpoint = Checkpoint.in(
                Path.of(folder, "sir-searches"),
                List.of(
                                build,
                                Runtime.version(),
                                session.scripts().stream()
                                        .map(script -> script.source().text())
                                        .toList(),
                                session.files.inputs(),
                                new TreeMap<>(session.options.settings()),
                                session.options.arguments(),
                                args.at().line(),
                                word,
                                options,
                                problem.fingerprint())
                        .toString());
        if (checkpoint.size() > 0) {
            session.output()
                    .aside("The " + word + " on line " + args.at().line()
                            + " was interrupted before, and goes on from the steps that it saved.");
        }
        return checkpoint;
    }

    /** Whether the scenario is stochastic. If not, the options of a particle filter are refused. */
    private static boolean isFiltered(Problem problem, Args args, String... options) {
        Stream.of(options)
                .flatMap(name -> args.option(name).stream())
                .filter(option -> !problem.isStochastic())
                .forEach(option -> {
                    throw new SirException(
                            Code.ARGUMENT,
                            option.at(),
                            "'" + option.name() + "' is for a particle filter, but this scenario is not stochastic",
                            "leave it out, or add to the scenario: stochastic seed: 1");
                });
        return problem.isStochastic();
    }

    private static OptionalInt particles(Args args) {
        return count(args, "particles", 2, ParticleCount.LIMIT);
    }

    private static OptionalInt count(Args args, String option, int least, int most) {
        if (args.option(option).isEmpty()) {
            return OptionalInt.empty();
        }
        int count = args.count(option, 0);
        if (count < least || count > most) {
            throw new SirException(
                    Code.ARGUMENT,
                    args.required(option).at(),
                    "'" + option + "' must be at least " + least + "; the limit is " + most,
                    "leave it out, and it is chosen for you");
        }
        return OptionalInt.of(count);
    }

    private PosteriorResult posterior(Args args) {
        Problem problem = problem(args.options("chains", "draws", "seed", "particles"), true);
        int chains = args.count("chains", Posterior.CHAINS);
        boolean filtered = isFiltered(problem, args, "particles");
        OptionalInt particles = particles(args);
        int draws = args.count("draws", filtered ? Posterior.FILTERED_DRAWS : Posterior.DRAWS);
        Posterior.check(problem, chains, draws);
        long seed = session.seed(args);
        return new PosteriorResult(
                session,
                problem,
                () -> filtered
                        ? Posterior.of(
                                problem,
                                chains,
                                draws,
                                particles,
                                new Jobs(
                                        session::workers,
                                        seed,
                                        checkpoint(args, "posterior", seed + " " + particles, problem)))
                        : Posterior.of(problem, chains, draws, seed, session.workers("Posterior")),
                args.at());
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

    private static void derive(FitBlock draft, Args args, Argument setting) {
        if (!(setting.value() instanceof Quote quote)) {
            throw args.wrong(setting, "a formula");
        }
        List<Measure> measures = new ArrayList<>();
        Expr value = new EquationReader(quote, draft.scenario.model().strata().keySet(), draft.found)
                .expr(measured(quote.node(), quote, draft, args, measures));
        draft.formulas.add(new Formula(
                setting.name(),
                inlined(value, draft, measures),
                measures.stream().distinct().toList(),
                setting.at()));
    }

    /** With a name in place of each measure. The script's and the model's own names come first. */
    private static Node measured(Node node, Quote quote, FitBlock draft, Args args, List<Measure> measures) {
        boolean own = node.is(Node.Construct.CALL)
                ? quote.function(node.text()).isPresent()
                : draft.has(node.text())
                        || quote.variables().get(node.text()) != null
                        || draft.formulas.stream()
                                .anyMatch(earlier -> earlier.name().equals(node.text()));
        if (own || !MeasureCalls.isOne(node)) {
            return new Node(
                    node.kind(),
                    node.text(),
                    node.line(),
                    node.column(),
                    node.length(),
                    node.children().stream()
                            .map(part -> measured(part, quote, draft, args, measures))
                            .toList());
        }
        String name = "measure " + draft.formulas.size() + " " + measures.size();
        measures.add(MeasureCalls.read(name, quote, node, draft.scenario, args, draft.found));
        return new Node(Node.Construct.NAME, name, node.line(), node.column(), node.length(), List.of());
    }

    /** With the formula of each earlier derived quantity in place of its name. */
    private static Expr inlined(Expr expr, FitBlock draft, List<Measure> measures) {
        for (Formula earlier : draft.formulas) {
            if (expr.equals(Expr.name(earlier.name())) && !draft.has(earlier.name())) {
                measures.addAll(earlier.measures());
                return earlier.value();
            }
        }
        return expr.map(part -> inlined(part, draft, measures));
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
}
