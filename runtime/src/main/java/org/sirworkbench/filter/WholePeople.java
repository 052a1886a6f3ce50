package org.sirworkbench.filter;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.ScenarioBuilder;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.settings.StochasticSettings;

/** A stochastic run starts with whole people, whatever values a search tries. */
public final class WholePeople {
    private WholePeople() {}

    /** The scenario with each starting number of people that follows from these names rounded. */
    public static Scenario rounded(Scenario scenario, List<String> varied) {
        Inputs inputs = Inputs.of(scenario);
        FlatModel flat = scenario.flat();
        BitSet moved = new BitSet();
        varied.stream()
                .filter(inputs::accepts)
                .flatMapToInt(name -> IntStream.of(inputs.cellsSetBy(name)))
                .forEach(moved::set);
        flat.start()
                .program()
                .forEach(line -> moved.set(
                        line.target().index(), flat.reads(List.of(line.value())).intersects(moved)));
        ScenarioBuilder builder = scenario.derive();
        scenario.initial().forEach((name, start) -> {
            if (isCount(inputs, name) && flat.cellsOf(name).stream().anyMatch(cell -> moved.get(cell.index()))) {
                builder.initial(start.target(), rounded(start.value()));
            }
        });
        return builder.build();
    }

    /** Whether a name is of a compartment that counts whole people. */
    static boolean isCount(Inputs inputs, String name) {
        StochasticSettings chance = inputs.scenario().chance().orElseThrow();
        return inputs.flat().compartmentsOf(ObservationModel.baseName(name)).stream()
                .anyMatch(compartment -> inputs.prepared().reactions().isWhole(compartment, chance));
    }

    private static Expr rounded(Expr value) {
        if (value instanceof Expr.Grouped) {
            return value.map(WholePeople::rounded);
        }
        return value instanceof Expr.Num || (value instanceof Expr.Call call && call.op() == Op.ROUND)
                ? value
                : new Expr.Call(Op.ROUND, List.of(value));
    }
}
