package org.sirworkbench.page.browser;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sirworkbench.page.Engine;
import org.sirworkbench.page.Request;
import org.teavm.jso.browser.Window;
import org.teavm.jso.core.JSArray;
import org.teavm.jso.core.JSString;
import org.teavm.jso.workers.Worker;

/** Has a worker answer requests one at a time, always only the newest of each kind, so that the page never waits. */
final class WorkQueue {
    /** Work that is quicker than this is let finish, or a slider that keeps moving would never show anything. */
    private static final int PATIENCE_MILLISECONDS = 1000;

    private final String script;
    private final String data;
    private final BiConsumer<Request, Map<String, String>> answered;
    private final Consumer<Boolean> busy;
    private final Map<Request.Subject, Request> waiting = new EnumMap<>(Request.Subject.class);
    private Worker worker;
    private Request running;
    private boolean overdue;
    private int timer;

    /** @param busy hears whether any request is open */
    WorkQueue(String script, String data, BiConsumer<Request, Map<String, String>> answered, Consumer<Boolean> busy) {
        this.script = script;
        this.data = data;
        this.answered = answered;
        this.busy = busy;
    }

    void ask(Request request) {
        waiting.put(request.subject(), request);
        advance();
    }

    private void advance() {
        if (running != null && overdue && waiting.containsKey(running.subject())) {
            stop();
        }
        if (running == null && !waiting.isEmpty()) {
            running = waiting.remove(waiting.keySet().iterator().next());
            overdue = false;
            Window.clearTimeout(timer);
            // A new worker is slow to start, and the next would be no quicker.
            timer = Window.setTimeout(this::lapse, (worker == null ? 3 : 1) * PATIENCE_MILLISECONDS);
            worker = worker == null ? started() : worker;
            worker.postMessage(JSString.valueOf(running.text()));
        }
        busy.accept(running != null);
    }

    private void lapse() {
        overdue = true;
        advance();
    }

    private void stop() {
        worker.terminate();
        worker = null;
        running = null;
    }

    private Worker started() {
        Worker made = new Worker(script);
        made.onMessage(message -> {
            if (made.equals(worker)) {
                hear((JSArray<?>) message.getData());
            }
        });
        made.addEventListener("error", event -> {
            if (made.equals(worker)) {
                Request lost = running;
                stop();
                waiting.clear();
                busy.accept(false);
                answered.accept(lost, Map.of("messages", Engine.failure("its worker stopped")));
            }
        });
        made.postMessage(JSString.valueOf(data));
        return made;
    }

    private void hear(JSArray<?> parts) {
        Map<String, String> answer = new HashMap<>();
        for (int i = 0; i < parts.getLength(); i += 2) {
            answer.put(((JSString) parts.get(i)).stringValue(), ((JSString) parts.get(i + 1)).stringValue());
        }
        Request done = running;
        running = null;
        answered.accept(done, answer);
        advance();
    }
}
