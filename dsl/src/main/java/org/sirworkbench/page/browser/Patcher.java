package org.sirworkbench.page.browser;

import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.xml.Element;
import org.teavm.jso.dom.xml.Node;

/** Changes only what differs, for laying out text that has not changed would be most of a repaint. */
final class Patcher {
    private Patcher() {}

    static void patch(HTMLElement region, String markup) {
        HTMLElement wanted = region.getOwnerDocument().createElement("div");
        wanted.setInnerHTML(markup);
        children(region, wanted);
    }

    private static void children(Node parent, Node wanted) {
        Node old = parent.getFirstChild();
        for (Node fresh = wanted.getFirstChild(), next; fresh != null; fresh = next) {
            next = fresh.getNextSibling();
            Node after = old == null ? null : old.getNextSibling();
            if (old == null) {
                parent.appendChild(fresh);
            } else if (!Web.areEqual(old, fresh)) {
                update(old, fresh);
            }
            old = after;
        }
        for (Node after; old != null; old = after) {
            after = old.getNextSibling();
            parent.removeChild(old);
        }
    }

    /** A figure's description changes at every move, and is no reason to replace all that is in it. */
    private static void update(Node old, Node fresh) {
        if (old.getNodeName().equals("svg") && fresh.getNodeName().equals("svg")) {
            String description = ((Element) fresh).getAttribute("aria-label");
            if (description != null) {
                ((Element) old).setAttribute("aria-label", description);
            }
        }
        if (!old.getNodeName().equals("SELECT") && Web.areEqual(old.cloneNode(false), fresh.cloneNode(false))) {
            children(old, fresh);
        } else {
            old.getParentNode().replaceChild(fresh, old);
        }
    }
}
