package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.SirException;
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
        List<Solved.Pin> pinned = new ArrayList<>();
        List<Diagnostic> ignored = new ArrayList<>(ignored(state));
        for (ExplorerState pin : pins) {
            String name = name(pin, state, pins);
            try {
                pinned.add(new Solved.Pin(name, runs(pin, false, used)));
            } catch (SirException fault) {
                Diagnostic why = fault.diagnostics().get(0);
                ignored.add(Diagnostic.warning(
                        why.code(), Span.NONE, "the pin '" + name + "' is left out: " + why.message(), ""));
            }
        }
        kept = used;
        return new Solved(choice, state, runs, pinned, ignored);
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

    /** A pin is named by what sets it apart from the present and the other pins, or else from the author's values. */
    private String name(ExplorerState pin, ExplorerState present, List<ExplorerState> pins) {
        Choice choice = choice(pin);
        List<String> changes = changes(
                pin,
                Stream.concat(Stream.of(present), pins.stream())
                        .filter(other -> choice(other).equals(choice))
                        .toList());
        List<String> parts = new ArrayList<>(choice.equals(choice(present)) ? List.of() : List.of(choice.name()));
        parts.addAll(changes.isEmpty() ? changes(pin, List.of(ExplorerState.START)) : changes);
        return parts.isEmpty() ? "Pinned" : String.join(", ", parts);
    }

    private List<String> changes(ExplorerState pin, List<ExplorerState> others) {
        return choice(pin).controls().stream()
                .filter(control -> control.role() != Control.Role.TIME)
                .filter(control ->
                        others.stream().anyMatch(other -> Choice.value(control, other) != Choice.value(control, pin)))
                .map(control -> (control.role() == Control.Role.START ? "initial " : "")
                        + control.key()
                        + (control.isFactor() ? " × " : " = ")
                        + Rounding.number(Choice.value(control, pin), 6))
                .toList();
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
