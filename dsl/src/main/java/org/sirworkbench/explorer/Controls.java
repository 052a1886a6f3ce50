package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.explorer.Control.Role;
import org.sirworkbench.explorer.Exploration.Preset;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.Slider;
import org.sirworkbench.time.TimeSpan;

/** Chooses the sliders of some scenarios. Those that have the same value of a name share its slider. */
public final class Controls {
    /** What an author calls the end time, unless a parameter has that name. */
    private static final String TIME = "time";

    private Controls() {}

    /** Throws, with the reason, unless some scenario can have a slider for this name. */
    public static void check(String name, List<Preset> presets) {
        if (name.equals(TIME) || presets.stream().anyMatch(preset -> slides(preset.inputs(), name))) {
            return;
        }
        Inputs inputs = presets.stream()
                .map(Preset::inputs)
                .filter(own -> own.flat().find(name).isPresent())
                .findFirst()
                .orElseThrow(() -> new SirException(
                        Code.UNKNOWN_NAME,
                        "there is nothing called '" + name + "' to give a slider",
                        Spelling.suggest(name, all(presets), "the sliders can be")));
        inputs.cellsSetBy(name);
        throw new SirException(
                Code.COMPUTED,
                "the start of '" + name + "' is computed, so a slider of its own would undo that formula",
                "give the slider to what it is computed from: " + Spelling.list(sources(inputs, name)));
    }

    /** @param chosen empty for all */
    static List<Control> of(List<Preset> presets, List<String> chosen) {
        List<Control> controls = new ArrayList<>();
        for (String name : new LinkedHashSet<>(chosen.isEmpty() ? all(presets) : chosen)) {
            boolean end = name.equals(TIME)
                    && presets.stream().noneMatch(preset -> preset.inputs().accepts(TIME));
            Map<List<Double>, List<Integer>> sharing = new LinkedHashMap<>();
            for (int i = 0; i < presets.size(); i++) {
                Inputs inputs = presets.get(i).inputs();
                if (end || slides(inputs, name)) {
                    double[] values = end ? new double[] {inputs.time().to()} : inputs.values(name);
                    sharing.computeIfAbsent(Arrays.stream(values).boxed().toList(), none -> new ArrayList<>())
                            .add(i);
                }
            }
            int part = 0;
            for (List<Integer> moves : sharing.values()) {
                String whose = moves.stream().map(i -> presets.get(i).name()).collect(Collectors.joining(", "));
                controls.add(control(
                        name + (++part == 1 ? "" : "." + part),
                        name,
                        end,
                        sharing.size() == 1 ? "" : " — " + whose,
                        moves,
                        presets));
            }
        }
        // Parameters come first, for they are set before any starting value is scaled.
        controls.sort(Comparator.comparing(Control::role));
        return controls;
    }

    private static List<String> all(List<Preset> presets) {
        return Stream.concat(
                        presets.stream()
                                .flatMap(preset ->
                                        preset.inputs().names().stream().filter(name -> slides(preset.inputs(), name))),
                        Stream.of(TIME))
                .distinct()
                .toList();
    }

    private static boolean slides(Inputs inputs, String name) {
        return inputs.accepts(name) && sources(inputs, name).isEmpty();
    }

    /** The names of the scenario from which a starting value is computed. */
    private static List<String> sources(Inputs inputs, String name) {
        return Optional.ofNullable(inputs.scenario().initial().get(whole(name))).stream()
                .flatMap(start -> start.value().find(Name.class).stream())
                .map(Name::name)
                .filter(read -> !inputs.flat().cellsOf(read).isEmpty())
                .distinct()
                .toList();
    }

    private static String whole(String name) {
        return name.contains("[") ? name.substring(0, name.indexOf('[')) : name;
    }

    private static Control control(
            String key, String name, boolean end, String whose, List<Integer> moves, List<Preset> presets) {
        List<Inputs> sharing = moves.stream().map(i -> presets.get(i).inputs()).toList();
        Inputs inputs = sharing.stream()
                .filter(own -> own.scenario().sliders().containsKey(whole(name)))
                .findFirst()
                .orElse(sharing.get(0));
        Scenario scenario = inputs.scenario();
        Optional<Slider> slider = Optional.ofNullable(scenario.sliders().get(whole(name)));
        Optional<String> own = slider.map(Slider::label).filter(words -> !words.isEmpty());
        if (end) {
            TimeSpan time = inputs.time();
            double span = time.to() - time.from();
            Track track = slider.filter(Slider::hasRange).isPresent()
                    ? Track.of(time.to(), 1, slider, false)
                    : new Track(
                            time.from() + Double.parseDouble(Numbers.rounded(span / 20, 1)), time.from() + 3 * span, 0);
            String label = own.orElse("End time (" + scenario.model().unit() + ")");
            return new Control(key, name, label + whose, Role.TIME, false, moves, time.to(), track);
        }
        boolean start = scenario.model().compartments().contains(whole(name));
        Role role = start ? Role.START : Role.PARAMETER;
        Labels labels = Labels.of(scenario);
        String label = start
                ? own.filter(words -> name.equals(whole(name)))
                        .orElse(inputs.prepared().legend(name) + " at the start")
                : labels.listed(name);
        if (Arrays.stream(inputs.values(name)).distinct().count() > 1) {
            return new Control(
                    key, name, label + " (factor on all groups)" + whose, role, true, moves, 1, new Track(0, 2, 0));
        }
        String each = start && inputs.cellsSetBy(name).length > 1 ? " (in each group)" : "";
        double population = Arrays.stream(inputs.flat().layout().compartmentsOf(inputs.started()))
                .sum();
        double room = start && population > 0 ? population / inputs.cellsSetBy(whole(name)).length : 1;
        boolean counted =
                sharing.stream().anyMatch(one -> start ? one.scenario().chance().isPresent() : one.countsStages(name));
        double value = inputs.value(name);
        return new Control(
                key, name, label + each + whose, role, false, moves, value, Track.of(value, room, slider, counted));
    }
}
