package org.sirworkbench.print;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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
    public static Expr rate(Flow flow) {
        return flow.stay()
                .map(stay -> Algebra.multiply(stay.share(), ending(flow)))
                .orElse(flow.rate());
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
                renamed.putIfAbsent(own, new Index.Running("j", 0));
            } else if (written instanceof Index.Running index) {
                renamed.put(index.name(), new Index.Running(own, -index.offset()));
                if (!index.name().equals(own)) {
                    renamed.putIfAbsent(own, new Index.Running(index.name(), 0));
                }
            } else {
                conditions.add(Op.EQ.of(Expr.name(own), new Text(((Index.Label) written).label(), Span.NONE)));
            }
        }
        Expr term = Algebra.multiply(Expr.number(party.count()), rename(rate(flow), renamed));
        for (Index index : new LinkedHashSet<>(other.indices())) {
            if (Flow.quoted(index, model.strata()) instanceof Index.Running running) {
                List<String> labels = model.strata().getOrDefault(running.name(), List.of());
                if (party.compartment().indices().stream()
                        .noneMatch(own ->
                                own instanceof Index.Running it && it.name().equals(running.name()))) {
                    term = new Sum(
                            renamed.getOrDefault(running.name(), running).name(), running.name(), term, Span.NONE);
                } else if (running.offset() != 0
                        && !labels.isEmpty()
                        && !model.rings().contains(running.name())) {
                    conditions.add(Op.NE.of(
                            Expr.name(running.name()),
                            new Text(labels.get(running.offset() > 0 ? labels.size() - 1 : 0), Span.NONE)));
                }
            }
        }
        return conditions.stream().reduce(term, Expr::times);
    }

    private static Expr rename(Expr expr, Map<String, Index.Running> renamed) {
        if (expr instanceof Name name) {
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
