package org.sirworkbench.page.browser;

import org.teavm.jso.browser.Window;
import org.teavm.jso.canvas.CanvasRenderingContext2D;
import org.teavm.jso.dom.html.HTMLCanvasElement;
import org.teavm.jso.dom.html.HTMLDocument;
import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.html.HTMLImageElement;
import org.teavm.jso.dom.html.HTMLTextAreaElement;

/** Hands files and text to the user. */
final class Exports {
    /** Twice the natural size is sharp on a projector or a dense screen. */
    private static final int DENSITY = 2;

    private Exports() {}

    static void save(String name, String text, String type) {
        download(name, Web.urlOf(text, type));
    }

    static void savePng(String name, String svg) {
        HTMLImageElement image = (HTMLImageElement) HTMLDocument.current().createElement("img");
        image.addEventListener("load", event -> {
            HTMLCanvasElement canvas =
                    (HTMLCanvasElement) HTMLDocument.current().createElement("canvas");
            canvas.setWidth(DENSITY * image.getWidth());
            canvas.setHeight(DENSITY * image.getHeight());
            ((CanvasRenderingContext2D) canvas.getContext("2d"))
                    .drawImage(image, 0, 0, canvas.getWidth(), canvas.getHeight());
            download(name, canvas.toDataURL("image/png"));
        });
        image.setSrc("data:image/svg+xml," + Window.encodeURIComponent(svg));
    }

    /** The text is shown too, for a frame may be refused the clipboard. */
    static void copy(String text, HTMLElement box) {
        HTMLTextAreaElement area = (HTMLTextAreaElement) box.querySelector("textarea");
        HTMLElement status = box.querySelector("p");
        box.setHidden(false);
        area.setValue(text);
        area.setRows(text.contains("\n") ? 10 : 2);
        area.focus();
        area.select();
        status.setTextContent("Copy this:");
        try {
            Web.copy(text)
                    .then(
                            done -> {
                                status.setTextContent("Copied:");
                                return null;
                            },
                            refused -> null);
        } catch (RuntimeException insecure) {
            status.setTextContent("This page may not use the clipboard, so copy this:");
        }
    }

    private static void download(String name, String url) {
        HTMLDocument.current()
                .createElement("a")
                .withAttr("href", url)
                .withAttr("download", name)
                .click();
    }
}
