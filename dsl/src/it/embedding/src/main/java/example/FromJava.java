package example;

import static org.sirworkbench.expr.Expr.name;

import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.model.Flow;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;

/** Builds, solves and reads a model with the runtime alone. */
public final class FromJava {
    private FromJava() {}

    public static void main(String[] arguments) {
        Expr infections = name("beta").times(name("S")).times(name("I")).div(name("N"));
        Model sir = Model.builder("SIR")
                .flow(Flow.of(name("S"), name("I"), infections))
                .flow(Flow.of(name("I"), name("R"), name("gamma").times(name("I"))))
                .build();
        Scenario outbreak = Scenario.of(sir)
                .param("beta", 0.3)
                .param("gamma", 0.1)
                .initial("S", 999)
                .initial("I", 1)
                .time(0, 160)
                .build();
        System.out.println(Simulation.of(outbreak).peak("I").value());
    }
}
