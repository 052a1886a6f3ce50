package org.sirworkbench.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.ode.OdeRun;
import org.sirworkbench.reproduction.Incidence;
import org.sirworkbench.reproduction.Infection;
import org.sirworkbench.run.Quadrature;
import org.sirworkbench.run.Readout;
import org.sirworkbench.run.Segment;
import org.sirworkbench.run.Step;
import org.sirworkbench.settings.SolverMethod;

/** The cases of a run, counted in one pass over its steps. */
final class Cases implements Consumer<Step> {
    /** No more onsets than this are kept, for a daily schedule has thousands of fresh starts. */
    private static final int MOST_ONSETS = 50;

    /** By compartment: the new cases that enter it, those that leave it, and those who become susceptible again. */
    final double[] arrivals;

    final double[] draws;
    final double[] returns;
    /** For each susceptible compartment, the integral of its force of infection. */
    final double[] hazards;
    /** The cells where growth is likeliest: where the infected rise fastest, and at each fresh start of the solver. */
    final List<double[]> onsets = new ArrayList<>();

    private final StateLayout layout;
    private final int[] infected;
    private final int[] infectedHosts;
    private final boolean seedable;
    private final boolean euler;
    private final List<Consumer<Double>> sinks = new ArrayList<>();
    private final Map<Incidence.Route, Double> byRoute = new LinkedHashMap<>();
    private final double[] sums;
    private final Readout rates;
    private final Readout growth;
    private double[] last;
    private Segment segment;
    private double fastest;
    private Step stepOfFastest;
    private boolean jumped;
    private boolean smooth = true;

    Cases(Trajectory run, double[] start, Optional<Firings> firings) {
        FlatModel flat = run.flat();
        Infection infection = run.inputs().reading().infection();
        Incidence incidence = run.inputs().reading().incidence();
        arrivals = new double[start.length];
        draws = new double[start.length];
        returns = new double[start.length];
        hazards = new double[start.length];
        layout = flat.layout();
        infected = infection.infected();
        infectedHosts = infection.infectedHosts();
        seedable = !flat.events().isEmpty();
        euler = run.inputs().scenario().solver().method() == SolverMethod.EULER;
        Map<Integer, Expr> forces = new TreeMap<>();
        boolean returning = !incidence.returns().isEmpty();
        List<Expr> all = new ArrayList<>();
        Inputs inputs = run.inputs();
        inputs.reading()
                .delays()
                .cases(infection, incidence.cases(), inputs.started(), inputs.prepared()::flows)
                .forEach((route, rate) -> {
                    if (firings.isEmpty()) {
                        all.add(rate);
                        sinks.add(sum -> add(route, sum));
                    }
                    if (route.from() >= 0 && returning) {
                        Slot source = flat.compartments().get(route.from());
                        forces.merge(
                                route.from(),
                                Op.IF.of(Op.NE.of(source, Num.ZERO), rate.div(source), Num.ZERO),
                                Expr::plus);
                    }
                });

        follow(incidence.returns(), returns, all);
        follow(forces, hazards, all);
        sums = new double[all.size()];
        rates = new Readout(run.compiled(), all);
        growth = new Readout(
                run.compiled(),
                List.of(Algebra.sum(Arrays.stream(infectedHosts)
                        .mapToObj(flat.derivatives()::get)
                        .toList())));
        last = start;
        firings.ifPresentOrElse(known -> count(known, infection), () -> run.replay(this));
        IntStream.range(0, sums.length).forEach(k -> sinks.get(k).accept(sums[k]));
        if (rises()) {
            addOnset(stepOfFastest);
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
        if (!step.segment().equals(segment) || (step.from() == step.to() && smooth)) {
            segment = step.segment();
            if (onsets.size() < MOST_ONSETS) {
                addOnset(step);
            }
            if (seedable) {
                addSeeds(step.state(step.from()));
            }
        }
        smooth &= step.to() - step.from() <= OdeRun.shortest(step.from()) || step.shape() == Step.Shape.SMOOTH;
        if (step.shape() == Step.Shape.FLAT || (euler && step.shape() == Step.Shape.FIXED)) {
            // These methods hold each rate as it is at the start of a step.
            rates.at(step, step.from());
            Arrays.setAll(sums, k -> sums[k] + (step.to() - step.from()) * rates.get(k));
        } else {
            Quadrature.add(rates, step, step.from(), step.to(), sums);
        }
        double rise = growth.at(step, step.from()).get(0);
        if (rise > fastest) {
            fastest = rise;
            stepOfFastest = step;
        }
        last = step.state(step.to());
    }

    /** In a stochastic run the cases are those that happened, and not the integral of their rate. */
    private void count(Firings firings, Infection infection) {
        List<Transition> flows = firings.flows();
        List<List<Transition.Part>> changes =
                flows.stream().map(Transition::changes).toList();
        double[] counted = new double[flows.size()];
        firings.replay().accept((step, soFar) -> {
            // What the flows did since the last step is no seed.
            double[] moved = last.clone();
            for (int f = 0; f < counted.length; f++) {
                double times = soFar[f] - counted[f];
                changes.get(f).forEach(part -> moved[part.compartment()] += times * part.count());
                counted[f] = soFar[f];
            }
            last = moved;
            accept(step);
        });
        IntStream.range(0, counted.length)
                .filter(f -> infection.bringsCases(flows.get(f)))
                .forEach(f -> changes.get(f).forEach(part -> {
                    boolean ill = infection.isInfected(part.compartment());
                    (ill ? arrivals : draws)[part.compartment()] +=
                            counted[f] * Math.max(0, ill ? part.count() : -part.count());
                }));
    }

    /** Makes the cases drawn from a compartment add up to a total that is known better. */
    void rescale(int source, double total) {
        double more = total / draws[source] - 1;
        for (Incidence.Route route : List.copyOf(byRoute.keySet())) {
            if (route.from() == source && Double.isFinite(more)) {
                add(route, more * byRoute.get(route));
            }
        }
    }

    private void add(Incidence.Route route, double cases) {
        byRoute.merge(route, cases, Double::sum);
        arrivals[route.to()] += cases;
        if (route.from() >= 0) {
            draws[route.from()] += cases;
        }
    }

    private void addOnset(Step step) {
        double[] cells = step.cells(step.from(), layout);
        if (Arrays.stream(infected).anyMatch(i -> cells[StateLayout.cell(i)] > 0)) {
            onsets.add(cells);
        }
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
