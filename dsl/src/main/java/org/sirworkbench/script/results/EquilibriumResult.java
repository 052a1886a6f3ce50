package org.sirworkbench.script.results;

import java.util.List;
import org.sirworkbench.analysis.Equilibrium;
import org.sirworkbench.linear.Eigenvalue;

/** An equilibrium, as a script sees it. */
public final class EquilibriumResult {
    private final Equilibrium equilibrium;

    EquilibriumResult(Equilibrium equilibrium) {
        this.equilibrium = equilibrium;
    }

    public double getAt(String name) {
        return equilibrium.value(name);
    }

    public boolean isStable() {
        return equilibrium.isStable();
    }

    public boolean isEndemic() {
        return equilibrium.isEndemic();
    }

    public List<Eigenvalue> getEigenvalues() {
        return equilibrium.eigenvalues();
    }

    public double getPeriod() {
        return equilibrium.period();
    }

    @Override
    public String toString() {
        return equilibrium.toString();
    }
}
