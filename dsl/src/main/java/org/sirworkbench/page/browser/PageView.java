package org.sirworkbench.page.browser;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.page.Engine;
import org.sirworkbench.page.Request;
import org.sirworkbench.page.Request.Subject;
import org.sirworkbench.page.Tab;
import org.teavm.jso.browser.Window;
import org.teavm.jso.dom.events.KeyboardEvent;
import org.teavm.jso.dom.events.MouseEvent;
import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.html.HTMLInputElement;
import org.teavm.jso.dom.xml.NodeList;

/** One explorer in the document: it turns events into states, and puts the engine's answers in place. */
final class PageView {
    /** Browsers limit how often the address may change, and a screen reader should not speak at every move. */
    private static final int REST_MILLISECONDS = 300;

    private static final int SAVED_WIDTH = 800;
    private static final int SAVED_HEIGHT = 420;
    private static final int KEY_STEP = 10;

    private final HTMLElement root;
    private final HTMLElement chart;
    private final WorkQueue queue;
    private final boolean addressed;
    private final Map<String, String> regions = new HashMap<>();
    private ExplorerState state = ExplorerState.START;
    /** The latest state that was drawn, and the latest that could not be. */
    private ExplorerState shown = ExplorerState.START;

    private ExplorerState faulty;

    private String spoken = "";
    private int resting;
    private int width;
    private int height;
    private int pointer;

    PageView(HTMLElement root, String script, String data) {
        this.root = root;
        chart = root.querySelector(".pointed");
        addressed = root.hasAttribute("data-addressed");
        queue = new WorkQueue(script, data, this::place, busy -> root.setAttribute("data-busy", String.valueOf(busy)));
    }

    void start() {
        root.setHidden(false);
        root.addEventListener("input", event -> slid((HTMLInputElement) event.getTarget()));
        root.addEventListener("change", event -> changed((HTMLInputElement) event.getTarget()));
        root.addEventListener("click", event -> clicked((HTMLElement) event.getTarget()));
        chart.addEventListener("pointermove", (MouseEvent event) -> pointed(event));
        chart.addEventListener("pointerdown", (MouseEvent event) -> pointed(event));
        chart.addEventListener("mouseleave", event -> point(-1, -1));
        chart.addEventListener("blur", event -> point(-1, -1));
        chart.addEventListener("keydown", (KeyboardEvent event) -> pressed(event));
        Web.onResize(chart, () -> {
            // A tall chart that stayed in view would hide the sliders.
            root.setAttribute(
                    "data-short",
                    String.valueOf(
                            chart.getClientHeight() < 0.55 * Window.current().getInnerHeight()));
            if (chart.getClientWidth() != width && chart.getClientWidth() > 0) {
                measure();
                draw();
            }
        });
        if (addressed) {
            Window.current().addEventListener("hashchange", event -> follow());
        }
        measure();
        follow();
    }

    private void follow() {
        String hash = Window.current().getLocation().getHash();
        rebuild(addressed && !hash.isEmpty() ? ExplorerState.parse(hash.substring(1)) : ExplorerState.START, true);
    }

    /** Takes a state for which the view's options, and perhaps the sliders, have to be made again. */
    private void rebuild(ExplorerState next, boolean sliders) {
        if (sliders) {
            queue.ask(new Request(Subject.SLIDERS, 0, 0, next));
        }
        queue.ask(new Request(Subject.OPTIONS, 0, 0, next));
        each("[data-view]")
                .forEach(tab -> tab.setAttribute(
                        "aria-pressed",
                        String.valueOf(tab.getAttribute("data-view")
                                .equals(Tab.of(next).key()))));
        set(next);
    }

    private void set(ExplorerState next) {
        state = next;
        root.querySelector("[data-action=unpin]").setHidden(state.pins().isEmpty());
        root.querySelector(".copied").setHidden(true);
        draw();
        rest();
    }

    /** Not at every move, for asking for a size makes the browser lay the page out. */
    private void measure() {
        width = chart.getClientWidth() > 0 ? chart.getClientWidth() : SAVED_WIDTH;
        height = (int)
                Math.max(240, Math.min(0.55 * width, 0.46 * Window.current().getInnerHeight()));
    }

    private void draw() {
        queue.ask(new Request(Subject.VIEW, width, height, state));
    }

    private void rest() {
        Window.clearTimeout(resting);
        resting = Window.setTimeout(
                () -> {
                    put("spoken", spoken);
                    if (addressed) {
                        record();
                    }
                },
                REST_MILLISECONDS);
    }

    private void record() {
        try {
            Window.current().getHistory().replaceState(null, "", link());
        } catch (RuntimeException sandboxed) {
            root.querySelector("[data-action=link]").setTitle("This frame's own address cannot change");
        }
    }

    private String link() {
        String address = Window.current().getLocation().getFullURL();
        return (address.contains("#") ? address.substring(0, address.indexOf('#')) : address)
                + (state.address().isEmpty() ? "" : "#" + state.address());
    }

    private void slid(HTMLInputElement input) {
        if (input.getType().equals("range")) {
            set(state.with(input.getName(), new SliderRow(input).slid()));
        }
    }

    private void changed(HTMLInputElement input) {
        String key = input.getName();
        if (input.getType().equals("text")) {
            new SliderRow(input).typed().ifPresent(value -> set(state.with(key, value)));
        } else if (key.equals(ExplorerState.CHOICE)) {
            rebuild(state.choosing(input.getValue()), true);
        } else if (key.equals(ExplorerState.SHOW)) {
            set(state.with(
                    key,
                    each("[name='" + key + "']:checked").stream()
                            .map(box -> box.getAttribute("value"))
                            .toList()));
        } else if (input.getType().equals("checkbox")) {
            set(state.with(key, input.isChecked()));
        } else if (input.getTagName().equals("SELECT")) {
            set(state.with(key, input.getValue()));
        }
    }

    private void clicked(HTMLElement target) {
        if (target.hasAttribute("data-view")) {
            rebuild(state.with(ExplorerState.VIEW, target.getAttribute("data-view")), false);
        } else if (target.hasAttribute("data-action")) {
            String action = target.getAttribute("data-action");
            switch (action) {
                case "pin" -> set(state.pinning(meant()));
                case "unpin" -> {
                    root.querySelector("[data-action=pin]").focus();
                    set(state.unpinned());
                }
                case "reset" -> rebuild(state.reset(), true);
                case "link" -> Exports.copy(link(), root.querySelector(".copied"));
                default ->
                    queue.ask(new Request(
                            Subject.valueOf(action.toUpperCase(Locale.ROOT)), SAVED_WIDTH, SAVED_HEIGHT, meant()));
            }
        }
    }

    /** What the sliders say, even if it is not yet drawn; after a fault, what is still on screen. */
    private ExplorerState meant() {
        return faulty != null && state.setting().equals(faulty.setting()) ? shown : state;
    }

    private void pointed(MouseEvent event) {
        point(
                event.getClientX() - chart.getBoundingClientRect().getLeft(),
                event.getClientY() - chart.getBoundingClientRect().getTop());
    }

    private void pressed(KeyboardEvent event) {
        int step =
                event.getKey().equals("ArrowRight") ? KEY_STEP : event.getKey().equals("ArrowLeft") ? -KEY_STEP : 0;
        if (step != 0) {
            event.preventDefault();
            point(pointer <= 0 ? width / 2 : Math.max(1, Math.min(width, pointer + step)), -1);
        }
    }

    private void point(int x, int y) {
        pointer = x;
        queue.ask(new Request(Subject.POINT, x, y, state));
    }

    private void place(Request request, Map<String, String> answer) {
        if (answer.containsKey(Engine.CONTENT)) {
            export(request.subject(), answer.get(Engine.FILE_NAME), answer.get(Engine.CONTENT));
            return;
        }
        if (answer.containsKey("spoken")) {
            shown = request.state();
            spoken = answer.remove("spoken");
            root.setAttribute("data-tab", Tab.of(shown).key());
            faulty = null;
            rest();
        } else if (request.subject() == Subject.VIEW) {
            faulty = request.state();
        }
        // The user has changed inputs in place, so the same markup does not mean that they are as they were.
        regions.keySet().removeAll(List.of("picker", "sliders", "options"));
        answer.forEach(this::put);
    }

    private void export(Subject kind, String name, String content) {
        switch (kind) {
            case CSV -> Exports.save(name + ".csv", content, "text/csv");
            case SVG -> Exports.save(name + ".svg", content, "image/svg+xml");
            case PNG -> Exports.savePng(name + ".png", content);
            default -> Exports.copy(content, root.querySelector(".copied"));
        }
    }

    /** An input that had the focus hands it on to its successor. */
    private void put(String name, String markup) {
        if (markup.equals(regions.put(name, markup))) {
            return;
        }
        HTMLElement region = root.querySelector("[data-region=" + name + "]");
        HTMLElement focused = region.querySelector("select:focus");
        if (name.equals("chart") || name.equals("sheets")) {
            Patcher.patch(region, markup);
        } else {
            region.setInnerHTML(markup);
        }
        HTMLElement successor =
                focused == null ? null : region.querySelector("[name='" + focused.getAttribute("name") + "']");
        if (successor != null) {
            successor.focus();
        }
    }

    private List<HTMLElement> each(String selector) {
        NodeList<? extends HTMLElement> found = root.querySelectorAll(selector);
        List<HTMLElement> all = new ArrayList<>();
        for (int i = 0; i < found.getLength(); i++) {
            all.add(found.get(i));
        }
        return all;
    }
}
