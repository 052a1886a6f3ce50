package org.sirworkbench.fit;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Series;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.TimeSpan;

/** Puts the times of the data and of the scenario on one axis, and checks that they meet. */
final class DataAlignment {
    private DataAlignment() {}

    /** Without a calendar of its own, a scenario takes the start that a table was given, or else the earliest date. */
    static Scenario dated(Scenario scenario, List<Data> tables) {
        TimeSpan time = scenario.time();
        return scenario.derive()
                .time(new TimeSpan(
                        time.from(),
                        time.to(),
                        time.step(),
                        time.start()
                                .or(() -> tables.stream()
                                        .flatMap(data -> data.times().start().stream())
                                        .findFirst())
                                .or(() -> tables.stream()
                                        .flatMap(data -> data.times().origin(Optional.empty()).stream())
                                        .sorted()
                                        .findFirst()),
                        time.at()))
                .build();
    }

    /**
     * Throws if a series begins before the run, and otherwise returns any doubt about its rows.
     *
     * @param ownCalendar whether the script gave the scenario a start
     */
    static Optional<Diagnostic> review(ObservationModel model, int s, Data table, boolean ownCalendar) {
        Series one = model.series().get(s);
        if (one.size() == 0) {
            return Optional.of(Diagnostic.warning(
                    Code.FIT_DOUBT,
                    one.observation().at(),
                    "every row of '" + one.observation().column() + "' is missing, so it has no effect",
                    "check the column, or leave this line out"));
        }
        if (model.startsAfter(s) || model.end() <= model.scenario().time().from()) {
            throw model.tooEarly(s, table.times().dated() ? earlierStart(model, s, table.times(), ownCalendar) : "");
        }
        return model.counts(s)
                ? DataTimes.unevenCounts(
                        table, one.observation().column(), one.observation().at())
                : Optional.empty();
    }

    private static String earlierStart(ObservationModel model, int s, TimeColumn times, boolean ownCalendar) {
        TimeSpan time = model.scenario().time();
        double gap = model.begins(s, 0) - time.from();
        LocalDate origin = times.origin(time.start()).orElseThrow();
        return "put time 0 earlier: write start: '"
                + Calendar.of(origin, model.scenario().model().unit()).date(gap < 0 ? gap : -1)
                + (ownCalendar && times.start().isEmpty() ? "' in the scenario's time" : "' in data(…)");
    }
}
