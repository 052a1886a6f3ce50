package org.sirworkbench.page.browser;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sirworkbench.page.Engine;
import org.sirworkbench.page.PageFormat;
import org.sirworkbench.page.Request;
import org.teavm.jso.canvas.CanvasRenderingContext2D;
import org.teavm.jso.dom.events.MessageEvent;

/** The engine's program, which answers one explorer from a worker. */
public final class WorkerMain {
    /** The width of a letter at a guess, in pixels. */
    private static final double LETTER = 7.5;

    private Engine engine;

    private WorkerMain() {}

    public static void main(String[] arguments) {
        Web.onMessage(new WorkerMain()::answer);
    }

    /** The first message is the page's data, and has no answer. The others get names and values in turn. */
    private void answer(MessageEvent message) {
        if (engine == null) {
            engine = new Engine(PageFormat.read(message.getDataAsString(), new JavaScriptBackend()), ruler());
            return;
        }
        Map<String, String> answer;
        try {
            answer = engine.answer(Request.parse(message.getDataAsString()));
        } catch (RuntimeException | VirtualMachineError failure) {
            answer = Map.of("messages", Engine.failure(String.valueOf(failure)));
        }
        Web.reply(answer.entrySet().stream()
                .flatMap(part -> Stream.of(part.getKey(), part.getValue()))
                .toArray(String[]::new));
    }

    private static ToDoubleFunction<String> ruler() {
        CanvasRenderingContext2D canvas = Web.offscreen();
        if (canvas == null) {
            return text -> LETTER * text.length();
        }
        canvas.setFont(Engine.FONT);
        return text -> canvas.measureText(text).getWidth();
    }
}
