package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.batch.Bands;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.explorer.Exploration.Preset;
import org.sirworkbench.model.Labels;
import org.sirworkbench.plot.DataPoints;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.PhasePlot;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.settings.SolverSettings;
import org.sirworkbench.work.Lazy;
import org.sirworkbench.work.Workers;

/** One entry of the picker: a scenario, or several overlaid, with their sliders and the series on offer. */
public final class Choice {
    private static final int LIVE_RUNS = 100;
    private static final int MOST_NAMED = 3;
    private static final int MOST_SERIES = 12;
    private static final int MOST_GROUPS = 200;
    private static final double COARSE_TOLERANCE = 1e-6;

    /** A curve whose peak is below this share of the highest lies flat on the axis. */
    private static final double SMALL = 0.03;

    final Exploration offer;
    final List<Preset> presets;

    private final Lazy<List<Control>> controls;
    /** The equations at the author's values, from which is settled what must not change as a slider moves. */
    private final List<Simulation> untouched;

    private final Lazy<List<String>> usual = new Lazy<>(this::findUsual);
    private final Lazy<List<String>> small = new Lazy<>(this::findSmall);
    private final Lazy<Boolean> hasRt = new Lazy<>(this::findRt);
    private final Lazy<List<String>> plane = new Lazy<>(this::findPlane);

    Choice(Exploration offer, List<Preset> presets) {
        this.offer = offer;
        this.presets = List.copyOf(presets);
        controls = new Lazy<>(() -> Controls.of(presets, offer.sliders()));
        untouched =
                presets.stream().map(preset -> Simulation.of(preset.inputs())).toList();
    }

    public String name() {
        List<String> names = presets.stream().map(Preset::name).toList();
        return names.size() > MOST_NAMED
                ? names.get(0) + " and " + (names.size() - 1) + " more"
                : String.join(" + ", names);
    }

    /** Plain words on it; may be empty. */
    public String text() {
        return presets.size() == 1 ? presets.get(0).text() : "";
    }

    public List<Preset> presets() {
        return presets;
    }

    /** One scenario of each model here. */
    public List<Preset> models() {
        Set<String> seen = new HashSet<>();
        return presets.stream()
                .filter(preset -> seen.add(preset.scenario().model().toString()))
                .toList();
    }

    public List<Control> controls() {
        return controls.get();
    }

    /** The value at which a control stands. */
    public static double value(Control control, ExplorerState state) {
        return state.get(control.key())
                .map(text -> Numbers.parse(text).orElse(control.value()))
                .orElse(control.value());
    }

    /** The names that can be drawn, each with its label. */
    public Map<String, String> series() {
        Map<String, String> series = new LinkedHashMap<>();
        Stream.concat(
                        Stream.concat(
                                        presets.stream()
                                                .flatMap(preset -> preset.scenario().model().compartments().stream()),
                                        presets.stream()
                                                .flatMap(preset -> Bands.usualNames(preset.scenario()).stream()))
                                .distinct()
                                .limit(MOST_SERIES),
                        Stream.concat(
                                usual.get().stream(), Stream.of(RtSeries.NAME).filter(any -> hasRt.get())))
                .forEach(name -> having(name)
                        .ifPresent(preset ->
                                series.put(name, Labels.of(preset.scenario()).named(name))));
        return series;
    }

    public List<String> shown(ExplorerState state) {
        return state.list(ExplorerState.SHOW)
                .map(names ->
                        names.stream().filter(name -> having(name).isPresent()).toList())
                .orElseGet(usual);
    }

    /** The state with one series turned on or off. */
    public ExplorerState showing(ExplorerState state, String name, boolean on) {
        List<String> before = shown(state);
        return state.with(
                ExplorerState.SHOW,
                series().keySet().stream()
                        .filter(other -> other.equals(name) ? on : before.contains(other))
                        .toList());
    }

    public boolean isLog(ExplorerState state) {
        return state.flag(ExplorerState.LOG, offer.style().logY());
    }

    /** The compartments that need an axis of their own. */
    public List<String> small() {
        return small.get();
    }

    /** The ways to view groups apart, each with its label: by a dimension, or as 'dimension:label' for one group. */
    public Map<String, String> groupings() {
        Map<String, String> ways = new LinkedHashMap<>(Map.of("", "All groups together"));
        presets.get(0).scenario().model().strata().forEach((dimension, labels) -> {
            if (labels.size() <= Panels.MOST) {
                ways.put(dimension, "A panel for each " + dimension);
            }
            labels.stream()
                    .limit(MOST_GROUPS)
                    .forEach(label -> ways.put(dimension + ":" + label, dimension + ": " + label));
        });
        return ways;
    }

    /** What the axes of the phase plane can be. One compartment is drawn against its rate of change, or time. */
    public List<String> axes() {
        List<String> names = new ArrayList<>(presets.get(0).scenario().model().compartments());
        names.removeIf(name -> presets.stream()
                .anyMatch(preset -> preset.inputs().flat().find(name).isEmpty()));
        if (names.size() == 1) {
            String rate = "d" + names.get(0);
            boolean known = presets.stream()
                    .allMatch(preset -> preset.inputs().flat().find(rate).isPresent());
            names.add(known ? rate : "t");
        }
        return names;
    }

    /** The names across and up the phase plane. */
    public List<String> plane(ExplorerState state) {
        return List.of(
                state.get(ExplorerState.X)
                        .filter(axes()::contains)
                        .orElse(plane.get().get(0)),
                state.get(ExplorerState.Y)
                        .filter(axes()::contains)
                        .orElse(plane.get().get(1)));
    }

    /** @param coarse whether a looser tolerance will do, while a slider is moving */
    List<NamedRun> solve(ExplorerState setting, boolean coarse) {
        List<NamedRun> runs = new ArrayList<>();
        for (int i = 0; i < presets.size(); i++) {
            Inputs inputs = presets.get(i).inputs();
            for (Control control : controls()) {
                double value = value(control, setting);
                inputs = control.moves().contains(i) && value != control.value() ? control.set(inputs, value) : inputs;
            }
            SolverSettings solver = inputs.scenario().solver();
            Simulation run = inputs.equals(presets.get(i).inputs())
                    ? untouched.get(i)
                    : coarse && Double.isNaN(solver.rtol()) && !solver.isFixedStep()
                            ? Simulation.of(
                                    Trajectory.of(inputs, solver.withTolerances(COARSE_TOLERANCE, solver.atol())))
                            : Simulation.of(inputs);
            run.trajectory();
            runs.add(new NamedRun(
                    presets.get(i).name(),
                    run,
                    run.scenario()
                            .chance()
                            .map(chance -> new Ensemble(
                                    run.inputs(),
                                    chance.withRuns(Math.min(LIVE_RUNS, chance.runs())),
                                    Workers.allCores()))));
        }
        return runs;
    }

    private Optional<Preset> having(String name) {
        return presets.stream()
                .filter(preset -> preset.inputs().flat().find(name).isPresent()
                        || (name.equals(RtSeries.NAME)
                                && preset.inputs().reading().findInfection().isPresent()))
                .findFirst();
    }

    /** What the author chose; else what there are data for; else what a plot would show. */
    private List<String> findUsual() {
        Stream<String> asked = offer.show().isEmpty()
                ? presets.get(0).points().stream().map(DataPoints.Observed::curve)
                : offer.show().stream();
        List<String> names =
                asked.filter(name -> having(name).isPresent()).distinct().toList();
        return names.isEmpty()
                ? TimePlot.usual(untouched, presets.get(0).scenario().chance().isPresent())
                : names;
    }

    /** Rt is offered unasked only where every run has one. */
    private boolean findRt() {
        try {
            untouched.forEach(run -> run.rt(run.inputs().time().from()));
            return true;
        } catch (SirException none) {
            return false;
        }
    }

    private List<String> findSmall() {
        Map<String, Double> peaks = new LinkedHashMap<>();
        try {
            for (Simulation run : untouched) {
                List<String> names = run.scenario().model().compartments();
                if (run.scenario().chance().isPresent() || names.size() > MOST_SERIES) {
                    return List.of();
                }
                names.forEach(name -> peaks.merge(name, run.peak(name).value(), Math::max));
            }
        } catch (SirException unsolvable) {
            return List.of();
        }
        double largest = Collections.max(peaks.values());
        return peaks.keySet().stream()
                .filter(name -> peaks.get(name) > 0 && peaks.get(name) < SMALL * largest)
                .toList();
    }

    private List<String> findPlane() {
        List<String> names = presets.get(0).scenario().model().compartments().size() > 1
                ? PhasePlot.usual(untouched.get(0))
                : axes();
        return axes().containsAll(names) ? names : axes();
    }
}
