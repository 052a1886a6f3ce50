package org.sirworkbench.print;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Sum;
import org.sirworkbench.expr.Expr.Text;
import org.sirworkbench.expr.Index;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;

/** One equation for each compartment of a model as it was written, with its flows gathered into terms. For display. */
public final class FlowEquations {
    private FlowEquations() {}

    public static List<Equation> of(Model model) {
        List<Equation> equations = new ArrayList<>();
        for (String compartment : model.compartments()) {
            Stream.concat(model.derivatives().stream(), model.next().stream())
                    .filter(line -> line.name().equals(compartment))
                    .map(new PartialTotals(model)::spelledOut)
                    .forEach(equations::add);
            List<Name> uses = model.flows().stream()
                    .flatMap(flow -> flow.ends().stream())
                    .filter(end -> end.name().equals(compartment))
                    .toList();
            if (!uses.isEmpty()) {
                Name target = Flow.general(uses, model.strata());
                List<Expr> gains = new ArrayList<>();
                List<Expr> losses = new ArrayList<>();
                for (Flow flow : model.flows()) {
                    flow.to().stream()
                            .filter(party -> party.compartment().name().equals(compartment))
                            .forEach(party -> gains.add(term(flow, party, target, model)));
                    flow.from().stream()
                            .filter(party -> party.compartment().name().equals(compartment))
                            .forEach(party -> losses.add(term(flow, party, target, model)));
                }
                equations.add(new Equation(
                        target,
                        losses.stream().reduce(gains.stream().reduce(Num.ZERO, Algebra::add), Algebra::subtract)));
            }
        }
        return equations;
    }

    /** That of a flow that ends a stay is its share of {@link #ending}. */
    public static Expr rate(Flow flow, Model model) {
        return flow.stay()
                .map(stay -> Algebra.multiply(stay.share(), ending(flow)))
                .orElseGet(() -> new PartialTotals(model).spelledOut(flow.rate(), flow.ends()));
    }

    /** The model's definitions, with their totals written as sums. */
    public static List<Equation> definitions(Model model) {
        return model.definitions().stream()
                .map(new PartialTotals(model)::spelledOut)
                .toList();
    }

    /** A name for the rate at which the stay in a flow's source ends. */
    public static Name ending(Flow flow) {
        Name source = flow.from().get(0).compartment();
        return source.renamed("out_" + source.name());
    }

    /** The rate of a flow as seen from one of its ends: renamed to that end's indices, and summed over any others. */
    private static Expr term(Flow flow, Flow.Party party, Name target, Model model) {
        Map<String, Index.Running> renamed = new HashMap<>();
        List<Expr> conditions = new ArrayList<>();
        Expr rate = rate(flow, model);
        Name other = flow.ends().stream()
                .filter(end -> !end.equals(party.compartment()))
                .findFirst()
                .orElse(party.compartment());
        for (int i = 0; i < target.indices().size(); i++) {
            String own = ((Index.Running) target.indices().get(i)).name();
            Index written = Flow.quoted(party.compartment().indices().get(i), model.strata());
            if (written instanceof Index.Running index
                    && !index.name().equals(own)
                    && Index.repeats(party.compartment().indices())
                    && target.indices().contains(index)) {
                conditions.add(Op.EQ.of(Expr.name(own), Expr.name(index.name())));
                renamed.putIfAbsent(
                        own,
                        new Index.Running(
                                PartialTotals.freeIndices(rate, flow.ends(), model)
                                        .get(0),
                                0));
            } else if (written instanceof Index.Running index) {
                renamed.put(index.name(), new Index.Running(own, -index.offset()));
                if (!index.name().equals(own)) {
                    renamed.putIfAbsent(own, new Index.Running(index.name(), 0));
                }
            } else {
                conditions.add(Op.EQ.of(Expr.name(own), new Text(((Index.Label) written).label(), Span.NONE)));
            }
        }
        Expr term = Algebra.multiply(Expr.number(party.count()), rename(rate, renamed));
        Optional<Expr> moving = moving(flow, model).map(condition -> rename(condition, renamed));
        for (Index index : new LinkedHashSet<>(other.indices())) {
            if (Flow.quoted(index, model.strata()) instanceof Index.Running running) {
                List<String> labels = model.strata().getOrDefault(running.name(), List.of());
                if (party.compartment().indices().stream()
                        .noneMatch(own ->
                                own instanceof Index.Running it && it.name().equals(running.name()))) {
                    String bound = renamed.getOrDefault(running.name(), running).name();
                    Optional<Expr> others = moving.filter(condition -> reads(condition, bound));
                    term = sum(bound, dimension(running, other, model), term, others, model);
                    moving = others.isPresent() ? Optional.empty() : moving;
                } else if (running.offset() != 0
                        && !labels.isEmpty()
                        && !model.rings().contains(running.name())) {
                    conditions.add(Op.NE.of(
                            Expr.name(running.name()),
                            new Text(labels.get(running.offset() > 0 ? labels.size() - 1 : 0), Span.NONE)));
                }
            }
        }
        moving.filter(condition -> !conditions.contains(condition)).ifPresent(conditions::add);
        return conditions.stream().reduce(term, Expr::times);
    }

    /** That the two ends differ, for a flow between groups of one compartment. Nobody flows from a group to itself. */
    private static Optional<Expr> moving(Flow flow, Model model) {
        if (flow.from().size() != 1
                || flow.to().size() != 1
                || flow.from().get(0).count() != flow.to().get(0).count()
                || !flow.ends().get(0).name().equals(flow.ends().get(1).name())) {
            return Optional.empty();
        }
        List<Expr> differences = new ArrayList<>();
        for (int i = 0; i < flow.ends().get(0).indices().size(); i++) {
            Index from = Flow.quoted(flow.ends().get(0).indices().get(i), model.strata());
            Index to = Flow.quoted(flow.ends().get(1).indices().get(i), model.strata());
            if (from.equals(to)) {
                continue;
            } else if ((from instanceof Index.Label && to instanceof Index.Label)
                    || Stream.of(from, to)
                            .anyMatch(index -> index instanceof Index.Running running && running.offset() != 0)) {
                return Optional.empty();
            }
            differences.add(
                    from instanceof Index.Label ? Op.NE.of(value(to), value(from)) : Op.NE.of(value(from), value(to)));
        }
        return differences.stream().reduce(Op.OR::of);
    }

    private static Expr value(Index index) {
        if (index instanceof Index.Running running) {
            Expr offset = Expr.number(Math.abs(running.offset()));
            return running.offset() < 0
                    ? Algebra.subtract(Expr.name(running.name()), offset)
                    : Algebra.add(Expr.name(running.name()), offset);
        }
        return new Text(((Index.Label) index).label(), Span.NONE);
    }

    /** An index that is no dimension runs over that of its place. */
    private static String dimension(Index.Running index, Name end, Model model) {
        return model.strata().containsKey(index.name())
                ? index.name()
                : new PartialTotals(model).dimensionOf(index, end);
    }

    /** Terms that are all alike are counted, not summed. */
    private static Expr sum(String index, String dimension, Expr term, Optional<Expr> others, Model model) {
        int groups = model.strata().getOrDefault(dimension, List.of()).size();
        if (groups > 0
                && !reads(term, index)
                && others.stream().allMatch(condition -> ((Expr.Call) condition).op() == Op.NE)) {
            return Algebra.multiply(Expr.number(others.isPresent() ? groups - 1 : groups), term);
        }
        return new Sum(index, dimension, others.map(term::times).orElse(term), Span.NONE);
    }

    private static boolean reads(Expr expr, String index) {
        return expr.find(Name.class).stream()
                .anyMatch(name -> name.name().equals(index)
                        || name.indices().stream()
                                .anyMatch(own -> own instanceof Index.Running running
                                        && running.name().equals(index)));
    }

    private static Expr rename(Expr expr, Map<String, Index.Running> renamed) {
        if (expr instanceof Name name && name.indices().isEmpty() && renamed.containsKey(name.name())) {
            return value(renamed.get(name.name()));
        } else if (expr instanceof Name name) {
            return Expr.name(
                    name.name(),
                    name.indices().stream()
                            .map(index -> index instanceof Index.Running running && renamed.containsKey(running.name())
                                    ? new Index.Running(
                                            renamed.get(running.name()).name(),
                                            running.offset()
                                                    + renamed.get(running.name())
                                                            .offset())
                                    : index)
                            .toArray(Index[]::new));
        }
        return expr.map(part -> rename(part, renamed));
    }
}
