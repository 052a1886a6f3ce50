package org.sirworkbench.page.browser;

import org.teavm.jso.dom.html.HTMLDocument;
import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.xml.NodeList;

/** The page's program, which unpacks the engine and brings each explorer to life. */
public final class PageMain {
    private PageMain() {}

    public static void main(String[] arguments) {
        HTMLDocument document = HTMLDocument.current();
        Web.unzip(document.getElementById("sir-cargo").getTextContent()).then(engine -> {
            String script = Web.urlOf(engine.stringValue(), "text/javascript");
            document.getBody().getClassList().add("sir-live");
            NodeList<? extends HTMLElement> explorers = document.getBody().querySelectorAll(".sir-explorer");
            for (int i = 0; i < explorers.getLength(); i++) {
                HTMLElement root = explorers.get(i);
                Web.unzip(root.getAttribute("data-sir")).then(data -> {
                    new PageView(root, script, data.stringValue()).start();
                    return null;
                });
            }
            return null;
        });
    }
}
