package org.sirworkbench.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.linear.Eigenvalue;

/** A steady state, with how the model behaves near it. */
public final class Equilibrium {
    /** A rate this small beside the largest is zero but for rounding. */
    private static final double NEGLIGIBLE = 1e-10;

    /** Rounding splits a double eigenvalue into a pair whose imaginary parts are this much larger than itself. */
    private static final double SPLIT = 1e3;

    private final FlatModel flat;
    private final double[] cells;
    private final List<Eigenvalue> eigenvalues;
    private final boolean endemic;
    private final boolean remembers;
    private final boolean discrete;

    /** @param state NaN for a compartment that has no steady value */
    Equilibrium(Baseline baseline, double[] state, List<Eigenvalue> eigenvalues, boolean endemic) {
        this.flat = baseline.flat;
        this.endemic = endemic;
        remembers = baseline.inputs.flat().dynamics().hasMemory();
        discrete = baseline.inputs.flat().dynamics().isDiscrete();
        double zero = NEGLIGIBLE
                * eigenvalues.stream()
                        .mapToDouble(value -> Math.hypot(value.real(), value.imaginary()))
                        .max()
                        .orElse(0);
        this.eigenvalues = eigenvalues.stream()
                .map(value -> new Eigenvalue(
                        Math.abs(value.real()) <= zero ? 0 : value.real(),
                        Math.abs(value.imaginary()) <= SPLIT * zero ? 0 : value.imaginary()))
                .map(value -> isMap() ? new Eigenvalue(1 + value.real(), value.imaginary()) : value)
                .sorted(Comparator.comparingDouble(value -> -growth(value)))
                .toList();
        cells = baseline.cells.clone();
        flat.layout().load(state, cells);
        flat.evaluate(cells);
    }

    /** A compartment, definition or named flow's rate at the equilibrium. */
    public double value(String name) {
        double value = cells[flat.column(name).index()];
        if (Double.isNaN(value)) {
            throw new SirException(
                    Code.NO_EQUILIBRIUM,
                    "'" + name + "' has no equilibrium value: it only counts, and depends on all that went before",
                    "ask for the rate that feeds it, or for last('" + name + "')");
        }
        return value;
    }

    /** The compartments; NaN for one that has no steady value. Internal. */
    public double[] state() {
        return flat.layout().compartmentsOf(cells);
    }

    /** Whether infection is present. */
    public boolean isEndemic() {
        return endemic;
    }

    /**
     * Of the Jacobian, without conserved totals and counters; the largest real part first. In discrete time they are
     * those of the map, with the largest modulus first.
     */
    public List<Eigenvalue> eigenvalues() {
        if (remembers) {
            throw new SirException(
                    Code.WITHHELD,
                    discrete
                            ? "with a delay the compartments are not the whole state, so stability and the period are not worked out"
                            : "with a delay or a fixed stay there are infinitely many eigenvalues, so stability and the period are not worked out",
                    discrete
                            ? "keep the past in a compartment, as in: Before[t + 1] = X"
                            : "run from near the equilibrium and look at the plot; or use a stay with stages: stay: erlang(mean: 7, stages: 20)");
        }
        return eigenvalues;
    }

    /**
     * Whether small disturbances die away. An eigenvalue that stands for a line of equilibria does not count against
     * it.
     */
    public boolean isStable() {
        return eigenvalues().stream().allMatch(this::fades);
    }

    /** Whether it is stable in the model's steady form, which guides the search. */
    boolean attracts() {
        return eigenvalues.stream().allMatch(this::fades);
    }

    /** The period of the cycles that last longest near the equilibrium. */
    public double period() {
        return eigenvalues().stream()
                .filter(value -> frequency(value) > 0)
                .findFirst()
                .map(value -> 2 * Math.PI / frequency(value))
                .orElseThrow(() -> new SirException(
                        Code.NO_EQUILIBRIUM,
                        "this equilibrium has no period: the model does not cycle near it",
                        "its eigenvalues are all real: "
                                + Spelling.list(eigenvalues.stream()
                                        .map(Eigenvalue::toString)
                                        .toList())));
    }

    @Override
    public String toString() {
        return flat.hints().compartments().stream()
                .filter(name -> !Double.isNaN(cells[flat.column(name).index()]))
                .map(name -> name + " = " + Numbers.brief(value(name)))
                .collect(Collectors.joining(", ", "", remembers ? "" : isStable() ? " (stable)" : " (not stable)"));
    }

    private boolean isMap() {
        return flat.dynamics().isDiscrete();
    }

    private boolean fades(Eigenvalue value) {
        return growth(value) < 0 || (growth(value) == 0 && frequency(value) == 0);
    }

    private double growth(Eigenvalue value) {
        return isMap() ? Math.log(Math.hypot(value.real(), value.imaginary())) : value.real();
    }

    private double frequency(Eigenvalue value) {
        return isMap() ? Math.atan2(value.imaginary(), value.real()) : value.imaginary();
    }
}
