package org.sirworkbench.forecast;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.filter.Jobs;
import org.sirworkbench.filter.Projection;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.Observation;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Series;
import org.sirworkbench.stats.RandomStreams;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.read.Data;
import org.sirworkbench.table.read.TimeColumn;
import org.sirworkbench.time.Calendar;
import org.sirworkbench.time.Grid;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.Workers;

/** A table of made-up observations, which a fit reads as it would real ones. */
public record SimulatedData(Data data, List<Diagnostic> warnings) {
    /** Apart from the streams of chains and forecasts, for a study gives them all one seed. */
    private static final long STREAMS = 2L << 40;

    /**
     * @param times in the scenario's terms
     * @param dated whether the rows get dates, from the scenario's calendar
     * @param params the values of names that only the observations use
     */
    public static SimulatedData of(
            Scenario scenario,
            double[] times,
            boolean dated,
            List<Observation> observations,
            List<Equation> params,
            long seed) {

        if (observations.isEmpty()) {
            throw new SirException(
                    Code.FIT,
                    "this needs something to observe",
                    "write a line such as: observe cases: poisson(mean: infections)");
        } else if (times.length == 0
                || !Arrays.stream(times).allMatch(Double::isFinite)
                || IntStream.range(1, times.length).anyMatch(row -> times[row] <= times[row - 1])) {
            throw new SirException(
                    Code.TIME, "the times must rise from each to the next", "write, for example, times: 1..14");
        }
        observations.forEach(observation -> observation.requireLikelihood("simulate"));
        double[] starts = Arrays.stream(
                        TimeColumn.of("", times, false, Optional.empty()).starts())
                .map(start -> Double.isNaN(start) ? scenario.time().from() : start)
                .toArray();
        List<Series> series = observations.stream()
                .flatMap(line -> line.eachGroup(scenario.model().strata()).stream())
                .map(observation -> Series.unobserved(observation, times, starts))
                .toList();
        ObservationModel model = new ObservationModel(scenario, series, params, List.of());
        for (int s = 0; s < series.size(); s++) {
            if (model.startsAfter(s) || model.end() <= scenario.time().from()) {
                throw model.tooEarly(s, "leave out the first of the times, or start the run earlier");
            }
        }
        scenario.chance().ifPresent(model.inputs()::simulator);
        Predictive predictive = scenario.chance().isPresent()
                ? Projection.of(
                        model,
                        model,
                        List.of(Draw.of()),
                        1,
                        1,
                        new Jobs(task -> new Workers(1, Progress.NONE), seed + STREAMS))
                : model.predict(List.of(Draw.of()));
        Table values = new Table(IntStream.range(0, series.size())
                .mapToObj(s -> {
                    UniformRandomProvider random = RandomStreams.of(seed, STREAMS + s);
                    return Column.of(
                            series.get(s).observation().column(),
                            IntStream.range(0, times.length)
                                    .mapToDouble(row -> predictive.draw(random, s, row, 0))
                                    .toArray());
                })
                .toList());
        Optional<Calendar> calendar = scenario.calendar().filter(known -> dated);
        Optional<LocalDate> start = calendar.map(Calendar::start);
        double[] written = calendar.map(known -> Arrays.stream(times)
                        .map(time -> known.start().toEpochDay() + Grid.tidy(time * known.daysPerUnit()))
                        .toArray())
                .orElse(times);
        return new SimulatedData(
                Data.of(
                        "the simulated table",
                        TimeColumn.of(values.has("time") ? "t" : "time", written, calendar.isPresent(), start),
                        values),
                model.warnings());
    }
}
