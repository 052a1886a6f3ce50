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
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Family;
import org.sirworkbench.observation.Observation;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Block;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** A block of {@code observe} and {@code params} lines. */
class ObserveBlock extends Block {
    private static final Map<String, Family> FAMILIES = Arrays.stream(Family.values())
            .collect(Collectors.toMap(Family::word, family -> family, (a, b) -> a, TreeMap::new));

    final Scenario scenario;
    /** As written: see {@link Observation#eachGroup}. */
    final List<Observation> observations = new ArrayList<>();

    final List<Equation> params = new ArrayList<>();

    ObserveBlock(Scenario scenario) {
        this.scenario = scenario;
    }

    /** Runs a word's block, and throws the faults of all its lines. */
    static <B extends ObserveBlock> B read(Session session, Args args, B empty) {
        session.within(empty, args.requiredBlock()).found.throwErrors();
        return empty;
    }

    final void params(Args args) {
        args.settings()
                .forEach(setting -> attempt(
                        setting.at(),
                        () -> params.add(new Equation(
                                Expr.name(setting.name()).placed(setting.at()),
                                EquationReader.read(
                                        setting, scenario.model().strata().keySet(), found)))));
    }

    final void observe(Argument setting) {
        if (!(setting.value() instanceof Quote quote)
                || !quote.node().is(Node.Construct.CALL)
                || !FAMILIES.containsKey(quote.node().text())) {
            String written =
                    setting.value() instanceof Quote quote ? quote.node().text() : "";
            throw new SirException(
                    Code.FIT,
                    "an observation must say how the data scatter about the model",
                    Spelling.nearest(written, FAMILIES.keySet())
                            .map(near -> "did you mean " + usage(FAMILIES.get(near)) + "?")
                            .orElseGet(() -> "write one of these:\n"
                                    + FAMILIES.values().stream()
                                            .map(ObserveBlock::usage)
                                            .collect(Collectors.joining("\n"))));
        }
        Family family = FAMILIES.get(quote.node().text());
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
                        "write it as: " + usage(family));
            }
        }
        if (given.size() < family.arguments().size()) {
            throw new SirException(
                    Code.FIT,
                    quote.span(),
                    "'" + family.word() + "' needs " + String.join(" and ", family.arguments()),
                    "write it as: " + usage(family));
        }
        EquationReader reader =
                new EquationReader(quote, scenario.model().strata().keySet(), found);
        observations.add(new Observation(
                setting.name(),
                family,
                family.arguments().stream()
                        .map(name -> reader.expr(given.get(name)))
                        .toList(),
                List.of(),
                setting.at()));
    }

    private static String usage(Family family) {
        return family.word()
                + family.arguments().stream().map(name -> name + ": …").collect(Collectors.joining(", ", "(", ")"));
    }
}
