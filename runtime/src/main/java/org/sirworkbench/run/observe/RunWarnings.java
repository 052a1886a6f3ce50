package org.sirworkbench.run.observe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.InputChecks;
import org.sirworkbench.flat.Variable;
import org.sirworkbench.flow.FlowGraph;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverSettings;

/** Watches a run for what makes its numbers doubtful without stopping it. */
public final class RunWarnings implements Consumer<Step> {

    /** A population this far from a fixed N changes the second digit of the force of infection. */
    private static final double DRIFT = 0.01;

    /** Below this a value has only the absolute tolerance, and no digits. */
    private static final double LOST = 1e3 * SolverSettings.SMALLEST;

    /** Above this a value is surely being followed. */
    private static final double BACK = 1e-100;

    /** A lost value that has grown to this is growing, not wandering. */
    private static final double REVIVED = 1e20 * LOST;

    private final FlatModel flat;
    private final Supplier<FlowGraph> flows;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final BitSet filled = new BitSet();
    private final BitSet lost = new BitSet();
    private boolean started;
    private boolean drifted;
    private boolean revived;
    private double elapsed;
    private double byStandIn;
    private double[] cells;

    public RunWarnings(FlatModel flat, Supplier<FlowGraph> flows) {
        this.flows = flows;
        this.flat = flat;
    }

    @Override
    public void accept(Step step) {
        if (!started) {
            started = true;
            InputChecks.normalising(flat, step.segment().cells()).ifPresent(warnings::add);
        }
        if (!Arrays.equals(cells, step.segment().cells())) {
            // An event may have refilled a compartment.
            cells = step.segment().cells();
            lost.clear();
        }
        elapsed += step.to() - step.from();
        byStandIn += step.isByStandIn() ? step.to() - step.from() : 0;
        double[] state = step.state(step.to());
        if (!drifted) {
            flat.start().implicitTotal().ifPresent(total -> drift(total, state, step.to()));
        }
        for (int i = 0; i < flat.compartments().size(); i++) {
            underflow(i, Math.abs(state[i]), step);
        }
    }

    public List<Diagnostic> warnings() {
        List<Diagnostic> all = new ArrayList<>(warnings);
        if (byStandIn > elapsed / 2) {
            SolverSettings settings = flat.setup().solver();
            all.add(Diagnostic.warning(
                    Code.INACCURATE,
                    settings.at(),
                    "'" + settings.method() + "' could not solve this run alone: 'dp853' solved "
                            + Math.round(100 * byStandIn / elapsed) + "% of it",
                    "a multistep method needs long smooth stretches; write solver 'dp853', or remove this line"));
        }
        return all;
    }

    private void drift(Slot total, double[] state, double t) {
        List<Integer> members =
                flows.get().people().stream().flatMap(List::stream).toList();
        double population = members.stream().mapToDouble(i -> state[i]).sum();
        double n = cells[total.index()];
        if (Math.abs(population - n) > DRIFT * Math.abs(n)) {
            drifted = true;
            warnings.add(Diagnostic.warning(
                    Code.TOTAL_DRIFTS,
                    flat.variable(total).at(),
                    "N is not defined, so it stays at the starting total, " + Numbers.brief(n)
                            + ", but the population drifts from that: it is " + Numbers.brief(population) + " at t = "
                            + Numbers.brief(t),
                    "to let N follow the population, add to the model: N = "
                            + flows.get().sumOf(members)
                            + "\nto keep it fixed, write: params N: " + Numbers.brief(n)));
        }
    }

    private void underflow(int compartment, double size, Step step) {
        if (size > BACK) {
            filled.set(compartment);
            lost.clear(compartment);
        } else if (size < LOST && size > 0 && filled.get(compartment)) {
            lost.set(compartment);
        } else if (size > REVIVED && lost.get(compartment) && !revived) {
            revived = true;
            Variable variable = flat.compartment(compartment);
            warnings.add(Diagnostic.warning(
                    Code.INACCURATE,
                    variable.at(),
                    variable.name() + " fell below " + Numbers.brief(SolverSettings.SMALLEST)
                            + ", where it cannot be followed, and grows again at t = " + Numbers.brief(step.to())
                            + "; results after that are unreliable",
                    "the infection has in effect died out; add a small import to model its return"));
        }
    }
}
