package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Dynamics;
import org.sirworkbench.ode.Quadrature;
import org.sirworkbench.ode.Readout;
import org.sirworkbench.ode.Regime;
import org.sirworkbench.ode.Step;
import org.sirworkbench.ode.Trajectory;
import org.sirworkbench.reproduction.Incidence;
import org.sirworkbench.reproduction.Infection;

/** The cases of a run, counted in one pass over its steps. */
final class Cases implements Consumer<Step> {
    /** By compartment: the new cases that enter it, those that leave it, and those who become susceptible again. */
    final double[] arrivals;

    final double[] draws;
    final double[] returns;
    /** For each susceptible compartment, the integral of its force of infection. */
    final double[] hazards;
    /** The times at which growth is likeliest: each fresh start of the solver, and where the infected rise fastest. */
    final List<Double> onsets = new ArrayList<>();

    private final int[] infectedHosts;
    private final boolean seedable;
    private final List<Consumer<Double>> sinks = new ArrayList<>();
    private final double[] sums;
    private final Readout rates;
    private final Readout growth;
    private double[] last;
    private Regime regime;
    private double fastest;
    private double timeOfFastest = Double.NaN;
    private boolean jumped;
    private boolean smooth = true;

    Cases(Trajectory run, double[] start) {
        Dynamics dynamics = run.dynamics();
        Infection infection = Infection.of(dynamics);
        Incidence incidence = Incidence.of(dynamics);
        arrivals = new double[start.length];
        draws = new double[start.length];
        returns = new double[start.length];
        hazards = new double[start.length];
        infectedHosts =
                Arrays.stream(infection.infected()).filter(infection::isHost).toArray();
        seedable = !dynamics.events().isEmpty();
        Map<Integer, Expr> forces = new TreeMap<>();
        incidence.draws().forEach((i, rate) -> {
            Slot source = dynamics.compartments().get(i);
            forces.put(i, Op.IF.of(Op.NE.of(source, Num.ZERO), rate.div(source), Num.ZERO));
        });
        List<Expr> all = new ArrayList<>();
        follow(incidence.arrivals(), arrivals, all);
        follow(incidence.draws(), draws, all);
        follow(incidence.returns(), returns, all);
        follow(incidence.returns().isEmpty() ? Map.of() : forces, hazards, all);
        sums = new double[all.size()];
        rates = new Readout(dynamics, all);
        growth = new Readout(
                dynamics,
                List.of(Algebra.sum(Arrays.stream(infectedHosts)
                        .mapToObj(dynamics.derivatives()::get)
                        .toList())));
        last = start;
        run.replay(this);
        IntStream.range(0, sums.length).forEach(k -> sinks.get(k).accept(sums[k]));
        if (rises()) {
            onsets.add(0, timeOfFastest);
        }
    }

    /** Whether the infected hosts ever increase, other than by an event. */
    boolean rises() {
        return fastest > 0;
    }

    /** Whether the run is an accurate solution, and not one of fixed steps or of chance. */
    boolean isSmooth() {
        return smooth;
    }

    /** Whether an event changed any compartment. */
    boolean jumped() {
        return jumped;
    }

    @Override
    public void accept(Step step) {
        if (!step.regime().equals(regime) || (step.from() == step.to() && smooth)) {
            regime = step.regime();
            onsets.add(step.from());
            if (seedable) {
                addSeeds(step.state(step.from()));
            }
        }
        smooth &= step.from() == step.to() || step.shape() == Step.Shape.SMOOTH;
        Quadrature.add(rates, step, step.from(), step.to(), sums);
        double rise = growth.at(step, step.from()).get(0);
        if (rise > fastest) {
            fastest = rise;
            timeOfFastest = step.from();
        }
        last = step.state(step.to());
    }

    private void follow(Map<Integer, Expr> some, double[] into, List<Expr> all) {
        some.forEach((compartment, rate) -> {
            all.add(rate);
            sinks.add(sum -> into[compartment] += sum);
        });
    }

    /** What an event adds to the infected hosts as a whole is new cases; a move among them is not. */
    private void addSeeds(double[] state) {
        jumped |= !Arrays.equals(state, 0, arrivals.length, last, 0, arrivals.length);
        double net = Arrays.stream(infectedHosts)
                .mapToDouble(i -> state[i] - last[i])
                .sum();
        double gained = Arrays.stream(infectedHosts)
                .mapToDouble(i -> Math.max(0, state[i] - last[i]))
                .sum();
        for (int i : net > 0 ? infectedHosts : new int[0]) {
            arrivals[i] += Math.max(0, state[i] - last[i]) * net / gained;
        }
    }
}
