package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.time.LocalDate;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.time.Calendar;

/** Times as scripts give them: numbers, or dates where there is a calendar. */
public final class Times {
    private Times() {}

    @Internal
    public static double of(Object time, Optional<Calendar> calendar) {
        if (time instanceof Number number) {
            return number.doubleValue();
        }
        if (!(time instanceof CharSequence || time instanceof LocalDate)) {
            throw new SirException(
                    Code.ARGUMENT,
                    "a time is a number or a date, not " + Failures.describe(time),
                    "write, for example, 30 or '2020-03-09'");
        }
        LocalDate date = Calendar.parse(time.toString(), Span.NONE);
        return calendar.orElseThrow(() -> Calendar.missing(date, Span.NONE)).time(date);
    }
}
