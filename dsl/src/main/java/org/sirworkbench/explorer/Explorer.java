package org.sirworkbench.explorer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.NamedRun;

/** Solves what a state asks for. It keeps the latest runs, so that pins and other views cost nothing. */
public final class Explorer {
    private final List<Choice> choices;
    private Map<List<Object>, List<NamedRun>> kept = Map.of();

    public Explorer(Exploration offer) {
        choices = offer.choices();
    }

    public List<Choice> choices() {
        return choices;
    }

    public Choice choice(ExplorerState state) {
        return find(state).orElse(choices.get(0));
    }

    /** @param coarse whether a looser tolerance will do, while a slider is moving */
    public Solved solve(ExplorerState state, boolean coarse) {
        Choice choice = choice(state);
        Map<List<Object>, List<NamedRun>> used = new HashMap<>();
        List<NamedRun> runs = runs(state.setting(), coarse, used);
        List<ExplorerState> pins = state.pins().stream()
                .filter(pin -> find(pin).isPresent()
                        && Exploration.haveOneClock(
                                choice(pin).presets.get(0).scenario(),
                                runs.get(0).scenario()))
                .toList();
        List<Solved.Pin> pinned = pins.stream()
                .map(pin -> new Solved.Pin(name(pin, state, pins), runs(pin, false, used)))
                .toList();
        kept = used;
        return new Solved(choice, state, runs, pinned, ignored(state));
    }

    private Optional<Choice> find(ExplorerState state) {
        return choices.stream()
                .filter(choice -> state.get(ExplorerState.CHOICE)
                        .map(choice.name()::equals)
                        .orElse(true))
                .findFirst();
    }

    private List<NamedRun> runs(ExplorerState setting, boolean coarse, Map<List<Object>, List<NamedRun>> used) {
        List<Object> key = List.of(setting, coarse);
        List<NamedRun> known = used.getOrDefault(key, kept.get(key));
        used.put(key, known != null ? known : choice(setting).solve(setting, coarse));
        return used.get(key);
    }

    /** A pin is named by the values in which it differs from the author's, the present ones or another pin's. */
    private String name(ExplorerState pin, ExplorerState present, List<ExplorerState> pins) {
        Choice choice = choice(pin);
        List<ExplorerState> others = Stream.concat(Stream.of(present, ExplorerState.START), pins.stream())
                .filter(other ->
                        other.equals(ExplorerState.START) || choice(other).equals(choice))
                .toList();
        Stream<String> changes = choice.controls().stream()
                .filter(control ->
                        others.stream().anyMatch(other -> Choice.value(control, other) != Choice.value(control, pin)))
                .map(control -> (control.role() == Control.Role.START ? "initial " : "")
                        + control.key()
                        + (control.isFactor() ? " × " : " = ")
                        + Rounding.number(Choice.value(control, pin), 6));
        String name = Stream.concat(choice.equals(choice(present)) ? Stream.empty() : Stream.of(choice.name()), changes)
                .collect(Collectors.joining(", "));
        return name.isEmpty() ? "Pinned" : name;
    }

    /** A link may be mistyped, or be for another version of the page. */
    private List<Diagnostic> ignored(ExplorerState state) {
        List<Control> controls = choice(state).controls();
        return state.setting().entries().entrySet().stream()
                .filter(entry -> ExplorerState.isSlider(entry.getKey())
                        ? Numbers.parse(entry.getValue()).isEmpty()
                                || controls.stream()
                                        .noneMatch(control -> control.key().equals(entry.getKey()))
                        : find(state).isEmpty())
                .map(entry -> Diagnostic.warning(
                        Code.NO_EFFECT,
                        Span.NONE,
                        "the address has " + entry.getKey() + "=" + entry.getValue() + ", which is left out",
                        ExplorerState.isSlider(entry.getKey())
                                ? "it takes numbers for "
                                        + Spelling.list(controls.stream()
                                                .map(Control::key)
                                                .toList())
                                : "there is no such scenario here"))
                .toList();
    }
}
