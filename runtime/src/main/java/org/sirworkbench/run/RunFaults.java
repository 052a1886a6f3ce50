package org.sirworkbench.run;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.settings.SolverSettings;

/** Explains, in the model's own terms, why a run cannot go on. */
public final class RunFaults {

    /** A rate that would multiply its compartment by this within the run is a blow-up, not a stall. */
    private static final double HUGE = 1e9;

    /** A formula that reads such a value failed by growth, not by a division. */
    private static final double OVERFLOWING = 1e100;

    private final FlatModel flat;
    private final double[] values;

    public RunFaults(FlatModel flat, Segment segment, double t, double[] state) {
        this.flat = flat;
        values = segment.cells().clone();
        values[0] = segment.inside(t);
        flat.layout().load(state, values);
        flat.evaluate(values);
    }

    /** Names the innermost formula behind the first of these that is not finite. */
    public SirException notANumber(List<? extends Expr> rates) {
        Slot culprit = rates.stream()
                .flatMap(rate -> rate.find(Slot.class).stream())
                .filter(this::isBad)
                .findFirst()
                .orElse(flat.derivatives().get(0));
        for (Optional<Slot> inner = badPart(culprit); inner.isPresent(); inner = badPart(culprit)) {
            culprit = inner.get();
        }
        boolean overflow = reads(culprit).stream().anyMatch(slot -> Math.abs(values[slot.index()]) > OVERFLOWING);
        String what = overflow
                ? " blows up"
                : Double.isNaN(values[culprit.index()]) ? " is not a number (NaN)" : " is infinite";
        return fault(
                Code.NOT_A_NUMBER,
                culprit,
                culprit.name() + what + when(),
                overflow
                        ? "look for a wrong sign, or growth with nothing to limit it"
                        : "look for a division by zero, or the root or logarithm of a negative number");
    }

    public SirException stalled(Slot rate, int component) {
        String name = component < flat.compartments().size()
                ? flat.compartment(component).name()
                : rate.name();
        double span = flat.setup().time().to() - flat.setup().time().from();
        double size = component < flat.compartments().size() ? Math.abs(values[StateLayout.cell(component)]) : 0;
        if (Math.abs(values[rate.index()]) * span > HUGE * Math.max(size, 1)) {
            return fault(
                    Code.NOT_A_NUMBER,
                    rate,
                    name + " blows up" + when() + ": " + rate.name() + " is " + Numbers.brief(values[rate.index()]),
                    "look for a wrong sign, a missing /N, or a division by something that reaches zero");
        }
        return fault(
                Code.STALLED,
                rate,
                "the solver stalls on " + rate.name() + when() + ": at this pace it would pass the limit of "
                        + SolverSettings.MAX_STEPS + " steps",
                "look for a condition on a compartment that flips back and forth (use when(…) or a smooth function),\nor for rates far faster than the time span");
    }

    /** Names the flow that takes most from a compartment that has run empty. */
    public SirException drained(int compartment) {
        String name = flat.compartment(compartment).name();
        Transition flow = flat.writtenFlows().stream()
                .min(Comparator.comparingDouble(each -> each.changes().stream()
                        .filter(part -> part.compartment() == compartment)
                        .mapToDouble(part -> part.count() * Evaluator.value(each.rate(), values))
                        .sum()))
                .orElseThrow();
        Slot rate = (Slot) flow.rate();
        String remedy = "a flow must stop when its source is empty: make the rate proportional to " + name
                + ", or write " + name + " > 0 ? … : 0";
        if (name.equals("all")) {
            remedy = "for the same rate a head out of every compartment, write: flow all >> none, each: …";
        } else if (flat.setup().solver().isFixedStep()) {
            remedy = "use a smaller dt, or leave the solver to choose its steps; " + remedy;
        } else if (values[rate.index()] < 0 && !flow.sources().contains(compartment)) {
            remedy = "its rate is negative, so it runs backward; check the signs of its parameters";
        }
        return fault(Code.DRAINED, rate, rate.name() + " drains " + name + " below zero" + when(), remedy);
    }

    /** An error at the place of a formula, which it shows with the values it reads. */
    private SirException fault(Code code, Slot cell, String message, String remedy) {
        Variable variable = flat.variable(cell);
        String inputs = Spelling.list(reads(cell).stream()
                .map(slot -> slot.name() + " = " + Numbers.brief(values[slot.index()]))
                .toList());
        String formula = Printer.print(variable.formula());
        return new SirException(
                code,
                variable.at(),
                message,
                (formula.length() > 200 ? "" : "its formula is " + formula + "\n")
                        + (reads(cell).isEmpty() ? "" : "with " + inputs + "\n")
                        + remedy);
    }

    public String when() {
        return " at t = " + Numbers.brief(Math.abs(values[0]) < 1e-20 ? 0 : values[0]);
    }

    private List<Slot> reads(Slot cell) {
        return flat.definition(cell).stream()
                .flatMap(formula -> formula.find(Slot.class).stream())
                .distinct()
                .toList();
    }

    private Optional<Slot> badPart(Slot cell) {
        return reads(cell).stream()
                .filter(slot -> isBad(slot) && flat.definition(slot).isPresent())
                .findFirst();
    }

    private boolean isBad(Slot slot) {
        return !Double.isFinite(values[slot.index()]);
    }
}
