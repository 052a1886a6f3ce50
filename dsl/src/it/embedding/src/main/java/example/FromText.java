package example;

import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.cli.Scripts;
import org.sirworkbench.model.Scenario;

/** Runs .sir text and reads the scenario that it defines. */
public final class FromText {
    private FromText() {}

    public static void main(String[] arguments) {
        Scenario outbreak = Scripts.run("""
                        model { dS = -beta*S*I/N; dI = beta*S*I/N - gamma*I; dR = gamma*I }
                        scenario { params beta: 0.3, gamma: 0.1; initial S: 999, I: 1; time 0..160 }
                        """).get(0);
        System.out.println(Simulation.of(outbreak).peak("I").value());
    }
}
