package org.sirworkbench.script.words;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.results.Times;
import org.sirworkbench.syntax.Node;
import org.sirworkbench.syntax.support.Quote;

/** Reads measures such as {@code peak('I')} from a quoted formula. */
final class MeasureCalls {
    private static final Map<String, Measure.Type> MEASURES = new TreeMap<>(Map.of(
            "peak",
            Measure.Type.PEAK,
            "peakTime",
            Measure.Type.PEAK_TIME,
            "last",
            Measure.Type.LAST,
            "value",
            Measure.Type.VALUE,
            "total",
            Measure.Type.TOTAL,
            "duration",
            Measure.Type.DURATION,
            "r0",
            Measure.Type.R0,
            "rc",
            Measure.Type.RC,
            "herdThreshold",
            Measure.Type.HERD_THRESHOLD,
            "attackRate",
            Measure.Type.ATTACK_RATE));

    private MeasureCalls() {}

    static boolean isOne(Node node) {
        return (node.is(Node.Construct.CALL) || node.is(Node.Construct.NAME)) && MEASURES.containsKey(node.text());
    }

    static SirException unknown(String written) {
        return new SirException(
                Code.SWEEP,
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
        if (given.size() != (kind.isOfInfection() ? 0 : numbered ? 2 : 1)) {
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
