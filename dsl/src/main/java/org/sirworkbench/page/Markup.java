package org.sirworkbench.page;

import java.util.ArrayDeque;
import java.util.Deque;
import org.sirworkbench.report.Html;

/** Writes HTML or SVG. Text and attributes are always escaped, so that users' words stay words. */
final class Markup {
    private final StringBuilder out = new StringBuilder();
    private final Deque<String> open = new ArrayDeque<>();

    /** @param attributes names and values in turn. True is an attribute with no value; false leaves it out */
    Markup open(String tag, Object... attributes) {
        open.push(tag);
        return single(tag, attributes);
    }

    /** An HTML element that has no end tag. */
    Markup single(String tag, Object... attributes) {
        out.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            Object value = attributes[i + 1];
            if (value instanceof Boolean present) {
                out.append(present ? " " + attributes[i] : "");
            } else {
                out.append(' ').append(attributes[i]).append("=\"");
                if (value instanceof Double pixels) {
                    pixels(out, pixels);
                } else {
                    out.append(Html.escape(value.toString()));
                }
                out.append('"');
            }
        }
        out.append('>');
        return this;
    }

    Markup close() {
        out.append("</").append(open.pop()).append('>');
        return this;
    }

    Markup element(String tag, String text, Object... attributes) {
        return open(tag, attributes).text(text).close();
    }

    /** XML has no place for control characters. */
    Markup text(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letters[i] < ' ' ? ' ' : letters[i];
        }
        return raw(Html.escape(new String(letters)));
    }

    /** What is markup already. */
    Markup raw(String markup) {
        out.append(markup);
        return this;
    }

    /** To a tenth of a pixel. */
    static void pixels(StringBuilder out, double value) {
        int tenths = (int) Math.floor(10 * Math.abs(value) + 0.5);
        out.append(value < 0 ? "-" : "").append(tenths / 10).append('.').append(tenths % 10);
    }

    /** Closes whatever is still open. */
    String end() {
        while (!open.isEmpty()) {
            close();
        }
        return out.toString();
    }
}
