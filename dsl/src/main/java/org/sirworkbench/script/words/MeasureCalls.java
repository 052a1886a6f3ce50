package org.sirworkbench.script.words;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Aggregate;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.batch.Outcome;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.results.Times;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;
import org.sirworkbench.syntax.support.WordUse.Argument;

/** Reads measures such as {@code peak('I')}, and formulas of them, from what a script has quoted. */
final class MeasureCalls {
    private static final Map<String, Measure.Type> MEASURES = new TreeMap<>(Map.ofEntries(
            Map.entry("peak", Measure.Type.PEAK),
            Map.entry("peakTime", Measure.Type.PEAK_TIME),
            Map.entry("last", Measure.Type.LAST),
            Map.entry("value", Measure.Type.VALUE),
            Map.entry("total", Measure.Type.TOTAL),
            Map.entry("duration", Measure.Type.DURATION),
            Map.entry("equilibrium", Measure.Type.EQUILIBRIUM),
            Map.entry("extinctionTime", Measure.Type.EXTINCTION_TIME),
            Map.entry("r0", Measure.Type.R0),
            Map.entry("rc", Measure.Type.RC),
            Map.entry("herdThreshold", Measure.Type.HERD_THRESHOLD),
            Map.entry("attackRate", Measure.Type.ATTACK_RATE)));
    private static final Map<String, Aggregate.Reduction> AGGREGATES = Map.of(
            "mean", Aggregate.Reduction.MEAN,
            "probability", Aggregate.Reduction.PROBABILITY,
            "quantile", Aggregate.Reduction.QUANTILE,
            "median", Aggregate.Reduction.QUANTILE,
            "sd", Aggregate.Reduction.SD);

    private final Inputs base;
    private final Args args;
    private final Diagnostics found;
    private final Set<Measure> measures = new LinkedHashSet<>();
    private final Set<Aggregate> aggregates = new LinkedHashSet<>();

    /** For one formula. */
    MeasureCalls(Inputs base, Args args, Diagnostics found) {
        this.base = base;
        this.args = args;
        this.found = found;
    }

    static boolean isOne(Node node) {
        return (node.is(Node.Construct.CALL) || node.is(Node.Construct.NAME)) && MEASURES.containsKey(node.text());
    }

    /**
     * A setting of {@code measure}. There a name alone, such as r0, is the measure, though a parameter may have it too.
     */
    Outcome measure(Argument setting) {
        if (!(setting.value() instanceof Quote quote)) {
            throw unknown(Span.NONE, "");
        }
        Node node = quote.node();
        boolean alone = isOne(node)
                && !(isOwn(quote, node)
                        && Set.of("equilibrium", "extinctionTime").contains(node.text()));
        return outcome(setting.name(), quote, node, alone ? taken(quote, node) : named(quote, node, false));
    }

    Outcome formula(String name, Quote quote, Node node) {
        return outcome(name, quote, node, named(quote, node, false));
    }

    private Outcome outcome(String name, Quote quote, Node written, Node named) {
        if (written.is(Node.Construct.TEXT)) {
            throw unknown(quote.span(written), written.text());
        }
        Outcome outcome = new Outcome(
                name, expr(quote, named), List.copyOf(measures), List.copyOf(aggregates), quote.span(written));
        Outcomes.check(outcome, base);
        return outcome;
    }

    private Expr expr(Quote quote, Node node) {
        return new EquationReader(quote, base.scenario().model().strata().keySet(), found).expr(node);
    }

    /** With a name in place of each measure and aggregate. The script's and the model's own names come first. */
    private Node named(Quote quote, Node node, boolean inAggregate) {
        boolean call = node.is(Node.Construct.CALL);
        if (!isOwn(quote, node)) {
            if (isOne(node)) {
                return taken(quote, node);
            } else if (call && AGGREGATES.containsKey(node.text())) {
                return aggregated(quote, node, inAggregate);
            } else if (call
                    && !node.children().isEmpty()
                    && node.child(0).is(Node.Construct.TEXT)
                    && base.flat().find(node.child(0).text()).isPresent()) {
                throw unknown(quote.span(node), node.text());
            }
        }
        return new Node(
                node.kind(),
                node.text(),
                node.line(),
                node.column(),
                node.length(),
                node.children().stream()
                        .map(part -> named(quote, part, inAggregate))
                        .toList());
    }

    private boolean isOwn(Quote quote, Node node) {
        return node.is(Node.Construct.CALL)
                ? quote.function(node.text()).isPresent()
                : base.flat().find(node.text()).isPresent() || quote.variables().get(node.text()) != null;
    }

    private Node taken(Quote quote, Node call) {
        Measure read = read("", quote, call, base.scenario(), args, found);
        String number = Double.isNaN(read.argument())
                ? ""
                : (read.kind() == Measure.Type.DURATION ? ", above: " : ", ") + Numbers.exact(read.argument());
        String name = call.text() + (read.of().isEmpty() ? "" : "(" + Printer.quote(read.of()) + number + ")");
        // A parameter may be called r0 too, and must not be taken for this.
        name += base.flat().find(name).isPresent() || quote.variables().get(name) != null ? "()" : "";
        measures.add(new Measure(name, read.kind(), read.of(), read.argument()));
        return name(name, call);
    }

    private Node aggregated(Quote quote, Node call, boolean inAggregate) {
        Aggregate.Reduction kind = AGGREGATES.get(call.text());
        boolean shared = call.text().equals("quantile");
        Span at = quote.span(call);
        if (inAggregate
                || call.children().size() != (shared ? 2 : 1)
                || call.child(0).is(Node.Construct.TEXT)) {
            throw new SirException(
                    Code.SWEEP,
                    at,
                    "'" + call.text() + "' takes a formula of one run's measures" + (shared ? ", and a share" : ""),
                    "write, for example: mean(last('R')), quantile(peak('I'), 0.9) or probability(peak('I') > 500)");
        }
        Expr of = expr(quote, named(quote, call.child(0), true));
        if (kind == Aggregate.Reduction.PROBABILITY
                && !(of instanceof Expr.Call test
                        && (test.op().isComparison()
                                || Set.of(Op.AND, Op.OR, Op.NOT).contains(test.op())))) {
            throw new SirException(
                    Code.SWEEP,
                    at,
                    "a probability is that of a condition",
                    "write, for example: probability(peak('I') > 500)");
        }
        Object given = shared ? new EquationReader(quote, Set.of(), found).plainOrName(call.child(1)) : 0.5;
        if (!(given instanceof Number share && share.doubleValue() > 0 && share.doubleValue() < 1)) {
            throw new SirException(
                    Code.ARGUMENT,
                    at,
                    "a quantile is between 0 and 1, not " + given,
                    "for the 90th percentile write 0.9");
        }
        String name =
                call.text() + "(" + Printer.print(of) + (shared ? ", " + Numbers.exact(share.doubleValue()) : "") + ")";
        aggregates.add(new Aggregate(name, kind, of, share.doubleValue()));
        return name(name, call);
    }

    private static Node name(String name, Node at) {
        return new Node(Node.Construct.NAME, name, at.line(), at.column(), at.length(), List.of());
    }

    private static SirException unknown(Span at, String written) {
        return new SirException(
                Code.SWEEP,
                at,
                "this is not something that can be measured",
                Spelling.suggest(written, MEASURES.keySet(), "write one of these, as in peak('I'):"));
    }

    static Measure read(String column, Quote quote, Node call, Scenario scenario, Args args, Diagnostics found) {
        Measure.Type kind = MEASURES.get(call.text());
        List<Object> given = call.children().stream()
                .map(node -> new EquationReader(quote, Set.of(), found)
                        .plainOrName(node.is(Node.Construct.ENTRY) ? node.child(1) : node))
                .toList();
        boolean numbered = kind == Measure.Type.VALUE || kind == Measure.Type.DURATION;
        boolean bare = kind.isOfInfection() || (kind == Measure.Type.EXTINCTION_TIME && given.isEmpty());
        if (given.size() != (bare ? 0 : numbered ? 2 : 1)) {
            throw args.misuse(quote.span(call), "'" + call.text() + "' does not take these arguments");
        }
        // Named arguments come first, as in duration(above: 0.01, 'I').
        int name = numbered && call.child(0).is(Node.Construct.ENTRY) ? 1 : 0;
        return new Measure(
                column,
                kind,
                given.isEmpty() ? "" : String.valueOf(given.get(name)),
                numbered ? Times.of(given.get(1 - name), scenario.calendar()) : Double.NaN);
    }
}
