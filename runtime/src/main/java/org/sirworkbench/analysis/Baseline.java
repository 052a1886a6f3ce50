package org.sirworkbench.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.sirworkbench.compile.CompiledModel;
import org.sirworkbench.compile.Frame;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Dependence;
import org.sirworkbench.flat.Event;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.InputChecks;

/** A scenario's numbers before any intervention and with variation in time switched off: what R0 and equilibria use. */
final class Baseline {
    final Inputs inputs;
    /** In its steady form. */
    final CompiledModel compiled;

    final FlatModel flat;
    final double[] cells;

    private Baseline(Inputs inputs, double[] cells) {
        this.inputs = inputs;
        compiled = inputs.reading().steady();
        flat = compiled.flat();
        this.cells = cells;
    }

    /** @param purpose what is being worked out, for the warning if rates still vary with time */
    static Baseline of(Inputs inputs, String purpose, Consumer<Diagnostic> warn) {
        FlatModel flat = inputs.flat();
        double[] cells = inputs.started();
        InputChecks.require(flat, cells);
        cells[flat.acting().index()] = 0;
        flat.hints().unforced().forEach((slot, value) -> cells[flat.own(slot).index()] = Evaluator.value(value, cells));
        Baseline baseline = new Baseline(inputs, cells);
        if (baseline.variesWithTime()) {
            warn.accept(Diagnostic.warning(
                    Code.RATES_VARY,
                    inputs.scenario().at(),
                    "the rates vary with time, so " + purpose + " uses the rates at the start",
                    "to use other values, name them in the model, as in: unforced beta1: 0"));
        }
        return baseline;
    }

    double time() {
        return cells[0];
    }

    double[] start() {
        return flat.layout().compartmentsOf(cells);
    }

    /** The rates of change, as a function of the state. For one thread. */
    UnaryOperator<double[]> rates() {
        Frame frame = compiled.routine(flat.derivatives()).frame();
        frame.enter(cells, time());
        return state -> {
            double[] rates = new double[state.length];
            frame.run(time(), state);
            frame.outputs(rates);
            return rates;
        };
    }

    /** Follows time through the formulas, except where a factor of zero has switched it off. */
    private boolean variesWithTime() {
        List<Event.Assignment> lines = flat.needed(flat.derivatives());
        BitSet varying = new BitSet();
        varying.set(0);
        double[] values = cells.clone();
        flat.evaluate(values);
        for (Event.Assignment line : lines) {
            varying.set(line.target().index(), varies(line.value(), varying, values));
        }
        return flat.derivatives().stream().anyMatch(slot -> varying.get(slot.index()));
    }

    private boolean varies(Expr expr, BitSet varying, double[] values) {
        if (expr instanceof Slot slot) {
            return varying.get(slot.index());
        }
        List<Expr> parts = expr.parts();
        Predicate<Expr> lively = part -> varies(part, varying, values);
        Predicate<Expr> off = part ->
                flat.dependence(part) != Dependence.STATE && !lively.test(part) && Evaluator.value(part, values) == 0;
        if (expr instanceof Call call && (call.op() == Op.MUL || call.op() == Op.AND)) {
            boolean first = lively.test(parts.get(0));
            boolean second = lively.test(parts.get(1));
            return (first && second) || (first && !off.test(parts.get(1))) || (second && !off.test(parts.get(0)));
        }
        if (expr instanceof Call call && call.op() == Op.IF && off.test(parts.get(0))) {
            return lively.test(parts.get(2));
        }
        return parts.stream().anyMatch(lively);
    }
}
