package org.sirworkbench.script;

import java.time.LocalDate;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Calendar;
import org.sirworkbench.syntax.Failures;

/** Times as scripts give them: numbers, or dates where there is a calendar. */
final class Times {
    private Times() {}

    static double of(Object time, Optional<Calendar> calendar) {
        if (time instanceof Number number) {
            return number.doubleValue();
        }
        if (!(time instanceof CharSequence || time instanceof LocalDate)) {
            throw new SirException(Code.ARGUMENT, 
                    "a time is a number or a date, not " + Failures.describe(time),
                    "write, for example, 30 or '2020-03-09'");
        }
        LocalDate date = Calendar.parse(time.toString(), Span.NONE);
        return calendar.orElseThrow(() -> Calendar.missing(date, Span.NONE)).time(date);
    }
}
