package org.sirworkbench.script.words;

import groovy.lang.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.Group;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.optimise.Decision;
import org.sirworkbench.optimise.DecisionProblem;
import org.sirworkbench.optimise.Limit;
import org.sirworkbench.optimise.Optimum;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.PlanResult;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** {@code optimise}, with its {@code choose}, {@code minimise}, {@code maximise} and {@code require}. */
final class OptimiseWords {
    private static final Map<Op, Op> MIRRORED =
            Map.of(Op.LT, Op.GT, Op.LE, Op.GE, Op.GT, Op.LT, Op.GE, Op.LE, Op.EQ, Op.EQ);

    private final Interpreter session;

    /** An optimise block. */
    private static final class OptimiseBlock extends Block {
        final Inputs base;
        final List<Decision> decisions = new ArrayList<>();
        final List<Limit> limits = new ArrayList<>();
        /** The choices that were given as dates. */
        final Set<String> dated = new HashSet<>();

        Outcome objective;
        boolean maximise;

        OptimiseBlock(Scenario scenario) {
            base = Inputs.of(scenario);
        }
    }

    /** What {@code whole(1..10)} gives. */
    private record WholeNumbers(List<Argument> ends) {
        @Override
        public String toString() {
            return "whole(" + ends.get(0).value() + ".." + ends.get(1).value() + ")";
        }
    }

    OptimiseWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        for (String ise : List.of("ise", "ize")) {
            words.value(
                    "optim" + ise,
                    "optim" + ise + "(base) { choose cut: 0..1; minim" + ise + " cut; require peak('I') <= 500 }",
                    this::optimise);
            line(words, "minim" + ise + " last('R') + 1000*cut", (draft, args) -> objective(draft, args, false));
            line(words, "maxim" + ise + " last('S')", (draft, args) -> objective(draft, args, true));
        }
        line(
                words,
                "choose cut: 0..1, weeks: whole(1..10), day: [7, 14, 21]",
                (draft, args) -> args.settings()
                        .forEach(setting -> draft.attempt(setting.at(), () -> choose(draft, args, setting))));
        line(
                words,
                "require peak('I') <= 500",
                (draft, args) -> args.options()
                        .count(1, Integer.MAX_VALUE)
                        .positional()
                        .forEach(condition -> {
                            Quote quote = quote(args, condition);
                            require(draft, args, quote, quote.node());
                        }));
        words.value(
                "whole",
                "whole(1..10)",
                args -> new WholeNumbers(args.ends(args.options().count(1, 1).get(0))));
    }

    private void line(Words words, String usage, BiConsumer<OptimiseBlock, Args> meaning) {
        words.action(
                usage.substring(0, usage.indexOf(' ')),
                usage,
                args -> session.in(OptimiseBlock.class, "an optimise", args, draft -> meaning.accept(draft, args)));
    }

    /** The seed only chooses where the search looks, so it has one by default. */
    private PlanResult optimise(Args args) {
        Scenario scenario = ScenarioWords.scenarioOf(
                session, args, args.options("seed").count(1, 1).get(0));
        OptimiseBlock draft = session.within(new OptimiseBlock(scenario), args.requiredBlock());
        draft.found.throwErrors();
        if (draft.objective == null) {
            throw new SirException(
                    Code.SWEEP,
                    "this needs something to minimise or maximise",
                    "write a line such as: minimise last('R')");
        }
        DecisionProblem problem =
                new DecisionProblem(draft.base, draft.decisions, draft.objective, draft.maximise, draft.limits);
        long seed = session.noteSeed(args, args.option("seed").map(args::whole).orElse(1L));
        return new PlanResult(
                session, () -> new Optimum(problem, seed, session.workers("Search")), draft.dated, args.at());
    }

    private static void choose(OptimiseBlock draft, Args args, Argument setting) {
        Scenario scenario = draft.base.scenario();
        Object given = setting.value();
        // A range of dates comes as its two ends, in a list that is not of the kind that scripts write.
        boolean dates = given instanceof List<?> pair
                && !(given instanceof ArrayList)
                && pair.size() == 2
                && pair.get(0) instanceof CharSequence;
        for (String name : cells(draft.base, setting.name())) {
            Object first = given instanceof WholeNumbers numbers
                    ? numbers.ends().get(0).value()
                    : given instanceof List<?> list && !list.isEmpty() ? list.get(0) : given;
            if (first instanceof CharSequence) {
                draft.dated.add(name);
            }
            if (given instanceof Range || given instanceof WholeNumbers || dates) {
                List<Argument> ends = given instanceof WholeNumbers numbers ? numbers.ends() : args.ends(setting);
                draft.decisions.add(Decision.between(
                        name,
                        BatchWords.value(args, ends.get(0), scenario),
                        BatchWords.value(args, ends.get(1), scenario),
                        given instanceof WholeNumbers || isCount(draft.base, name),
                        setting.at()));
            } else if (given instanceof Collection || given instanceof double[]) {
                draft.decisions.add(Decision.among(name, BatchWords.values(args, setting, scenario), setting.at()));
            } else {
                throw args.wrong(setting, "a range or a list of values");
            }
        }
    }

    /** Whether it can only be whole: the stages of a stay, or the people who start a stochastic run. */
    private static boolean isCount(Inputs base, String name) {
        FlatModel flat = base.flat();
        int[] cells = base.cellsSetBy(name);
        return base.countsStages(name)
                || (base.scenario().chance().isPresent()
                        && IntStream.range(0, flat.compartments().size())
                                .anyMatch(i -> flat.start().overrides().get(i).index() == cells[0]
                                        && !flat.dynamics().continuous().contains(i)));
    }

    /** One name for each choice: {@code doses[age]} is a choice for each age. */
    private static List<String> cells(Inputs base, String written) {
        String[] parts = written.split("[\\[\\],]", 0);
        List<String> indices = Arrays.stream(parts).skip(1).map(String::strip).toList();
        if (indices.stream().noneMatch(base.scenario().model().strata()::containsKey)) {
            base.cellsSetBy(written);
            return List.of(written);
        }
        base.cellsSetBy(parts[0]);
        List<Variable> all = base.flat().cellsOf(parts[0]).stream()
                .map(base.flat()::variable)
                .toList();
        List<String> names = all.stream()
                .filter(cell -> cell.groups().size() == indices.size()
                        && IntStream.range(0, indices.size())
                                .allMatch(k -> cell.groups().get(k).dimension().equals(indices.get(k))
                                        || cell.groups().get(k).label().equals(indices.get(k))))
                .map(Variable::name)
                .toList();
        if (names.isEmpty()) {
            List<String> dimensions =
                    all.get(0).groups().stream().map(Group::dimension).toList();
            throw new SirException(
                    Code.GROUPS,
                    "'" + parts[0] + "' does not have these groups",
                    dimensions.isEmpty()
                            ? "it is one number; to give it groups, use it as " + written
                                    + " in the model or an intervention"
                            : "write: " + parts[0] + dimensions);
        }
        return names;
    }

    private static void objective(OptimiseBlock draft, Args args, boolean maximise) {
        if (draft.objective != null) {
            throw new SirException(
                    Code.SWEEP,
                    "there can be only one thing to minimise or maximise",
                    "weigh them in one formula, as in last('D') + 1000*cut; or make one of them a requirement");
        }
        Quote quote = quote(args, args.options().count(1, 1).get(0));
        draft.objective = outcome(draft, args, quote, quote.node());
        draft.maximise = maximise;
    }

    private static void require(OptimiseBlock draft, Args args, Quote quote, Node node) {
        Op op = node.is(Node.Construct.OPERATION) ? Op.valueOf(node.text()) : Op.IF;
        if (op == Op.AND) {
            node.children().forEach(part -> require(draft, args, quote, part));
        } else if (MIRRORED.containsKey(op)) {
            Outcome left = outcome(draft, args, quote, node.child(0));
            Outcome right = outcome(draft, args, quote, node.child(1));
            // The side that is measured comes first, for that is the one to show.
            boolean mirror =
                    left.measures().isEmpty() && (!right.measures().isEmpty() || left.value() instanceof Expr.Num);
            draft.limits.add(
                    mirror
                            ? new Limit(right, MIRRORED.get(op), left, quote.span(node))
                            : new Limit(left, op, right, quote.span(node)));
        } else {
            throw new SirException(
                    Code.SWEEP,
                    quote.span(node),
                    "a requirement compares two things, by <=, >=, <, > or ==",
                    "write, for example: require peak('I') <= 500"
                            + (op == Op.OR ? "\nfor either of two, write: require min(a - 1, b - 2) <= 0" : ""));
        }
    }

    private static Outcome outcome(OptimiseBlock draft, Args args, Quote quote, Node node) {
        return new MeasureCalls(draft.base, args, draft.found).formula(args.said.word(), quote, node);
    }

    private static Quote quote(Args args, Argument argument) {
        if (argument.value() instanceof Quote quote) {
            return quote;
        }
        throw args.wrong(argument, "a formula");
    }
}
