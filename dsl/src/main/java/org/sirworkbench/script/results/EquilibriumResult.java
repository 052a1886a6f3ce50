package org.sirworkbench.script.results;

import java.util.List;
import org.sirworkbench.analysis.Equilibrium;
import org.sirworkbench.linear.Eigenvalue;
import org.sirworkbench.model.Scenario;

/** An equilibrium, as a script sees it. */
public final class EquilibriumResult extends StateResult {
    private final Equilibrium equilibrium;

    EquilibriumResult(Scenario scenario, Equilibrium equilibrium) {
        super(scenario, equilibrium.state(), true);
        this.equilibrium = equilibrium;
    }

    @Override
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
