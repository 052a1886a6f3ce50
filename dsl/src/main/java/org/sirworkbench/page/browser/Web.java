package org.sirworkbench.page.browser;

import org.teavm.jso.JSBody;
import org.teavm.jso.JSFunctor;
import org.teavm.jso.JSObject;
import org.teavm.jso.canvas.CanvasRenderingContext2D;
import org.teavm.jso.core.JSPromise;
import org.teavm.jso.core.JSString;
import org.teavm.jso.dom.events.EventListener;
import org.teavm.jso.dom.events.MessageEvent;
import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.xml.Node;

/** The few parts of the browser that TeaVM has no types for. */
final class Web {
    /** Hears that something has happened. */
    @JSFunctor
    interface Callback extends JSObject {
        void call();
    }

    private Web() {}

    /** The text in a gzip file that is given as Base64. */
    @JSBody(
            params = "packed",
            script =
                    "var text = atob(packed), bytes = new Uint8Array(text.length);"
                            + " for (var i = 0; i < bytes.length; i++) { bytes[i] = text.charCodeAt(i); }"
                            + " return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();")
    static native JSPromise<JSString> unzip(String packed);

    @JSBody(params = "listener", script = "self.onmessage = listener;")
    static native void onMessage(EventListener<MessageEvent> listener);

    @JSBody(params = "parts", script = "self.postMessage(parts);")
    static native void reply(String[] parts);

    /** Null where a worker has no canvas. */
    @JSBody(script = "return self.OffscreenCanvas ? new OffscreenCanvas(1, 1).getContext('2d') : null;")
    static native CanvasRenderingContext2D offscreen();

    @JSBody(
            params = {"text", "type"},
            script = "return URL.createObjectURL(new Blob([text], {type: type}));")
    static native String urlOf(String text, String type);

    @JSBody(
            params = {"element", "selector"},
            script = "return element.closest(selector);")
    static native HTMLElement closest(HTMLElement element, String selector);

    @JSBody(
            params = {"a", "b"},
            script = "return a.isEqualNode(b);")
    static native boolean areEqual(Node a, Node b);

    @JSBody(
            params = {"element", "listener"},
            script = "new ResizeObserver(listener).observe(element);")
    static native void onResize(HTMLElement element, Callback listener);

    /** Throws where the page is not secure, and is rejected where it is not allowed to. */
    @JSBody(params = "text", script = "return navigator.clipboard.writeText(text);")
    static native JSPromise<JSObject> copy(String text);
}
