package org.sirworkbench.page.browser;

import java.util.OptionalDouble;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.explorer.Track;
import org.sirworkbench.explorer.TypedNumber;
import org.sirworkbench.page.RangeInput;
import org.sirworkbench.picture.Rounding;
import org.teavm.jso.dom.html.HTMLElement;
import org.teavm.jso.dom.html.HTMLInputElement;

/** A range input with its field and its ends. */
final class SliderRow {
    private final HTMLElement row;
    private final HTMLInputElement range;
    private final HTMLInputElement field;
    private final RangeInput scale;

    /** The row that holds an input. */
    SliderRow(HTMLElement input) {
        row = Web.closest(input, ".slider");
        range = (HTMLInputElement) row.querySelector("[type=range]");
        field = (HTMLInputElement) row.querySelector("[type=text]");
        scale = RangeInput.of(range::getAttribute);
    }

    double slid() {
        double value = scale.meaning(range.getValue());
        field.setValue(Numbers.rounded(value, 10));
        range.setAttribute("aria-valuetext", field.getValue());
        say("", false);
        return value;
    }

    /** Empty if the field cannot be read, which it then says. */
    OptionalDouble typed() {
        TypedNumber typed = TypedNumber.of(field.getValue());
        say(typed.note(), typed.value().isEmpty());
        typed.value().ifPresent(value -> {
            Track track = scale.track().holding(value);
            new RangeInput(track).attributes(value).forEach(range::setAttribute);
            range.setValue(range.getAttribute("value"));
            field.setValue(Numbers.rounded(value, 10));
            row.querySelector(".low").setTextContent(Rounding.number(track.low()));
            row.querySelector(".high").setTextContent(Rounding.number(track.high()));
        });
        return typed.value();
    }

    private void say(String note, boolean wrong) {
        row.querySelector(".reading").setTextContent(note);
        field.setAttribute("aria-invalid", String.valueOf(wrong));
    }
}
