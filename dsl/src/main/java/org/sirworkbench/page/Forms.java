package org.sirworkbench.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.Control;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Track;
import org.sirworkbench.picture.Rounding;

/** The controls of a page, as HTML. The name of each input is its key in the {@link ExplorerState}. */
final class Forms {
    private Forms() {}

    static String picker(List<Choice> choices, Choice chosen) {
        Markup html = new Markup();
        if (choices.size() > 1) {
            select(
                    html,
                    "Scenario",
                    ExplorerState.CHOICE,
                    same(choices.stream().map(Choice::name).toList()),
                    chosen.name());
        }
        return chosen.text().isEmpty()
                ? html.end()
                : html.element("p", chosen.text()).end();
    }

    static String sliders(Choice choice, ExplorerState state) {
        Markup html = new Markup();
        for (Control.Role role : Control.Role.values()) {
            List<Control> own = choice.controls().stream()
                    .filter(control -> control.role() == role)
                    .toList();
            if (!own.isEmpty()) {
                html.open("fieldset").element("legend", role.heading);
                own.forEach(control -> slider(html, control, Choice.value(control, state)));
                html.close();
            }
        }
        return html.end();
    }

    /** Those of one view. */
    static String options(Choice choice, ExplorerState state) {
        Markup html = new Markup();
        if (Tab.of(state) == Tab.SERIES) {
            List<String> shown = choice.shown(state);
            html.open("div", "role", "group", "aria-label", "Series to draw");
            choice.series().forEach((name, label) -> box(html, label, ExplorerState.SHOW, name, shown.contains(name)));
            html.close().open("div");
            if (choice.groupings().size() > 1) {
                String way = state.get(ExplorerState.GROUPS).orElse("");
                select(html, "Groups", ExplorerState.GROUPS, choice.groupings(), way);
            }
            if (!choice.small().isEmpty()) {
                boolean on = state.flag(ExplorerState.SECOND_AXIS, true);
                box(html, "Small series on a second axis", ExplorerState.SECOND_AXIS, "1", on);
            }
            box(html, "Log axis", ExplorerState.LOG, "1", choice.isLog(state));
        } else if (Tab.of(state) == Tab.PHASE) {
            select(
                    html.open("div"),
                    "Across",
                    ExplorerState.X,
                    same(choice.axes()),
                    choice.plane(state).get(0));
            box(html, "Log across", ExplorerState.LOG_X, "1", state.flag(ExplorerState.LOG_X, false));
            select(
                    html.close().open("div"),
                    "Up",
                    ExplorerState.Y,
                    same(choice.axes()),
                    choice.plane(state).get(1));
            box(html, "Log up", ExplorerState.LOG_Y, "1", state.flag(ExplorerState.LOG_Y, false));
        }
        return html.end();
    }

    /** @param options the label of each value */
    static void select(Markup html, String label, String key, Map<String, String> options, String chosen) {
        html.open("label").element("span", label).open("select", "name", key);
        options.forEach(
                (value, words) -> html.element("option", words, "value", value, "selected", value.equals(chosen)));
        html.close().close();
    }

    private static void slider(Markup html, Control control, double value) {
        Track track = control.track().holding(value);
        List<Object> attributes =
                new ArrayList<>(List.of("type", "range", "name", control.key(), "aria-label", control.label()));
        new RangeInput(track).attributes(value).forEach((name, text) -> attributes.addAll(List.of(name, text)));
        html.open("div", "class", "slider")
                .open("label")
                .element("span", control.label())
                .single(
                        "input",
                        "type",
                        "text",
                        "name",
                        control.key(),
                        "inputmode",
                        track.low() < 0 ? "text" : "decimal",
                        "autocomplete",
                        "off",
                        "value",
                        Numbers.rounded(value, 10))
                .close()
                .element("small", Rounding.number(track.low()), "class", "low")
                .single("input", attributes.toArray())
                .element("small", Rounding.number(track.high()), "class", "high")
                .element("p", "", "class", "reading", "aria-live", "polite")
                .close();
    }

    private static void box(Markup html, String label, String key, String value, boolean on) {
        html.open("label")
                .single("input", "type", "checkbox", "name", key, "value", value, "checked", on)
                .text(label)
                .close();
    }

    private static Map<String, String> same(List<String> names) {
        Map<String, String> options = new LinkedHashMap<>();
        names.forEach(name -> options.put(name, name));
        return options;
    }
}
