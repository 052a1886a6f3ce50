package org.sirworkbench.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.model.FlowGraph;
import org.sirworkbench.model.InputChecks;
import org.sirworkbench.model.SolverSettings;
import org.sirworkbench.model.Variable;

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


    private final Dynamics dynamics;
    private final Supplier<FlowGraph> flows;
    private final List<Diagnostic> warnings = new ArrayList<>();
    private final BitSet filled = new BitSet();
    private final BitSet lost = new BitSet();
    private boolean started;
    private boolean drifted;
    private boolean revived;
    private double elapsed;
    private double byStandIn;
    private double[] memory;

    public RunWarnings(Dynamics dynamics, Supplier<FlowGraph> flows) {
        this.flows = flows;
        this.dynamics = dynamics;
    }

    @Override
    public void accept(Step step) {
        if (!started) {
            started = true;
            InputChecks.normalising(dynamics, step.regime().memory()).ifPresent(warnings::add);
        }
        if (!Arrays.equals(memory, step.regime().memory())) {
            // An event may have refilled a compartment.
            memory = step.regime().memory();
            lost.clear();
        }
        elapsed += step.to() - step.from();
        byStandIn += step.isByStandIn() ? step.to() - step.from() : 0;
        double[] state = step.state(step.to());
        if (!drifted) {
            dynamics.start().implicitTotal().ifPresent(total -> drift(total, state, step.to()));
        }
        for (int i = 0; i < dynamics.compartments().size(); i++) {
            underflow(i, Math.abs(state[i]), step);
        }
    }

    public List<Diagnostic> warnings() {
        List<Diagnostic> all = new ArrayList<>(warnings);
        if (byStandIn > elapsed / 2) {
            SolverSettings settings = dynamics.setup().solver();
            all.add(Diagnostic.warning(Code.INACCURATE, 
                    settings.at(),
                    "'" + settings.method() + "' could not solve this run alone: 'dp853' solved "
                            + Math.round(100 * byStandIn / elapsed) + "% of it",
                    "a multistep method needs long smooth stretches; write solver 'dp853', or remove this line"));
        }
        return all;
    }

    private void drift(Slot total, double[] state, double t) {
        List<Integer> members =
                flows.get().populations().stream().flatMap(List::stream).toList();
        double population = members.stream().mapToDouble(i -> state[i]).sum();
        double n = memory[total.index()];
        if (Math.abs(population - n) > DRIFT * Math.abs(n)) {
            drifted = true;
            warnings.add(Diagnostic.warning(Code.TOTAL_DRIFTS, 
                    dynamics.variable(total).at(),
                    "N is not defined, so it stays at the starting total, " + Numbers.brief(n)
                            + ", but the population drifts from that: it is " + Numbers.brief(population) + " at t = "
                            + Numbers.brief(t),
                    "to let N follow the population, add to the model: N = "
                            + members.stream()
                                    .map(i -> dynamics.compartment(i).name())
                                    .collect(Collectors.joining(" + "))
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
            Variable variable = dynamics.compartment(compartment);
            warnings.add(Diagnostic.warning(Code.INACCURATE, 
                    variable.at(),
                    variable.name() + " fell below " + Numbers.brief(SolverSettings.SMALLEST)
                            + ", where it cannot be followed, and grows again at t = " + Numbers.brief(step.to())
                            + "; results after that are unreliable",
                    "the infection has in effect died out; add a small import to model its return"));
        }
    }
}
