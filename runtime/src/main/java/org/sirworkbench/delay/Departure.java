package org.sirworkbench.delay;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Dynamics.FixedStay;
import org.sirworkbench.flat.Dynamics.Lag;
import org.sirworkbench.flat.Dynamics.StayExit;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.run.event.Residents;

/**
 * A cohort that ends its fixed stay all at once. The flows that it takes have an impulse for a rate, so each rate that
 * is a multiple of one of them, as a cost is, has an impulse too.
 *
 * @param parameters the cells of the run
 */
record Departure(FlatModel flat, FixedStay stay, double[] parameters, double t, double people) {
    /** The share of the rates at stake that is put down to rounding. */
    private static final double ROUNDING = 1e-9;

    void apply(double[] state, Residents residents) {
        if (people == 0) {
            return;
        }
        double[] idle = cells(state, 0);
        double[] busy = cells(state, people);
        double[] own = exits(idle);
        double[] echo = echo(idle, busy);
        requireUnchanged(idle, busy);
        requireAlike(echo, echo(idle, cells(state, 2 * people)), 2);
        Arrays.setAll(state, i -> i < own.length ? state[i] + own[i] + echo[i] : state[i]);
        // A rate such as k*flow*S has no one impulse, for S changes during it.
        requireAlike(echo, echo(cells(state, 0), cells(state, people)), 1);
        for (int i = 0; i < flat.compartments().size(); i++) {
            double came = own[i] + echo[i] + (i == stay.compartment() ? people : 0);
            if (came > ROUNDING * people) {
                residents.came(i, came);
            }
        }
    }

    /** The change in each compartment and count by the flows that end the stay. */
    private double[] exits(double[] cells) {
        double[] change = new double[flat.layout().firstRecalled()];
        change[stay.compartment()] -= people;
        for (StayExit exit : stay.exits()) {
            Transition flow = flat.writtenFlows().get(exit.flow());
            double moved = people * cells[exit.share().index()];
            flow.to().forEach(target -> change[target.compartment()] += moved * target.count());
            flow.column().ifPresent(column -> change[flat.layout().countPosition(column)] += moved);
        }
        return change;
    }

    /** The further change by the formulas that read those flows, from the cells without and with those who leave. */
    private double[] echo(double[] idle, double[] busy) {
        double leaving = busy[stay.leaving().index()];
        double[] own = exits(idle);
        List<Slot> rates = Stream.concat(flat.derivatives().stream(), flat.counted().stream())
                .toList();
        return IntStream.range(0, own.length)
                .mapToDouble(i -> {
                    int cell = rates.get(i).index();
                    double further = busy[cell] - idle[cell] - own[i] * leaving / people;
                    return busy[cell] == idle[cell] || Math.abs(further) <= ROUNDING * (leaving + Math.abs(idle[cell]))
                            ? 0
                            : further;
                })
                .toArray();
    }

    private double[] cells(double[] state, double leaving) {
        double[] cells = parameters.clone();
        cells[StateLayout.TIME] = t;
        flat.layout().load(state, cells);
        cells[stay.leaving().index()] = leaving;
        flat.evaluate(cells);
        return cells;
    }

    /** A delay line holds no impulses, and neither does a hazard. */
    private void requireUnchanged(double[] idle, double[] busy) {
        if (Stream.concat(flat.dynamics().lags().stream().map(Lag::source), flat.dynamics().hazards().stream())
                .anyMatch(cell -> Double.compare(idle[cell.index()], busy[cell.index()]) != 0)) {
            throw refusal();
        }
    }

    private void requireAlike(double[] echo, double[] other, double factor) {
        for (int i = 0; i < echo.length; i++) {
            if (!(Math.abs(other[i] - factor * echo[i])
                    <= Math.sqrt(ROUNDING) * Math.abs(echo[i]) + ROUNDING * people)) {
                throw refusal();
            }
        }
    }

    private SirException refusal() {
        return new SirException(
                Code.METHOD,
                stay.at(),
                "at t = " + Numbers.brief(t) + ", " + Numbers.brief(people) + " end their stay in "
                        + flat.compartment(stay.compartment()).name()
                        + " all at once, and a formula that reads this flow's rate can follow that only if it is a plain multiple of it",
                "use stay: erlang(mean: …, stages: 30), which is nearly fixed\nto delay the flow, give it a second target with a stay of its own, as in: E >> I + Unreported");
    }
}
