package org.sirworkbench.script.words;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.forecast.Forecast;
import org.sirworkbench.forecast.Horizon;
import org.sirworkbench.forecast.SimulatedData;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.ForecastResult;
import org.sirworkbench.script.results.InferenceResult;
import org.sirworkbench.script.results.Times;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.time.Grid;
import org.sirworkbench.time.TimeSpan;

/** {@code simulate} and {@code forecast}. */
final class ForecastWords {
    private final Interpreter session;

    ForecastWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.value(
                "simulate",
                "simulate(base, times: 1..14, seed: 1) { observe cases: poisson(mean: infections) }",
                this::simulate);
        words.value("forecast", "forecast(best, until: 60, seed: 1)", this::forecast);
    }

    private DataResult simulate(Args args) {
        Scenario scenario = ScenarioWords.scenarioOf(
                session, args, args.options("times", "step", "seed").count(1, 1).get(0));
        List<Argument> given = args.each(args.required("times"));
        double[] listed = given.stream()
                .mapToDouble(time -> Times.of(time.value(), scenario.calendar()))
                .toArray();
        boolean dates = given.stream().anyMatch(time -> !(time.value() instanceof Number));
        // A range of dates arrives as its two ends.
        boolean range = args.option("step").isPresent() || (dates && listed.length == 2);
        double[] times = range && listed.length > 0 ? stepped(args, listed[0], listed[listed.length - 1]) : listed;
        ObserveBlock block = ObserveBlock.read(session, args, new ObserveBlock(scenario));
        long seed = session.seed(args);
        // A dated table counts its time in days, which would not be the times that were asked for in another unit.
        boolean dated = dates
                || scenario.calendar()
                        .filter(calendar -> calendar.daysPerUnit() == 1)
                        .isPresent();
        SimulatedData made = session.answer(
                () -> SimulatedData.of(scenario, times, dated, block.observations, block.params, seed),
                List::of,
                args.at());
        session.catalogue.lengthen(scenario, times[times.length - 1]);
        made.warnings().forEach(session::warn);
        return new DataResult(session, made.data());
    }

    private static double[] stepped(Args args, double from, double to) {
        double step = args.number("step", 1);
        int rows = TimeSpan.of(from, to, step).checked().rows().length;
        Grid grid = new Grid(from, step);
        return IntStream.range(0, rows)
                .mapToDouble(grid::at)
                .filter(time -> time <= Grid.tidy(to) + 1e-9 * step)
                .toArray();
    }

    private ForecastResult forecast(Args args) {
        Argument source = args.options("until", "seed", "scenario").count(1, 1).get(0);
        if (!(source.value() instanceof InferenceResult<?> fitted)) {
            throw args.wrong(source, "a fit or a posterior");
        }
        Argument end = args.required("until");
        Object until = end.value() instanceof Number number ? number : args.text(end);
        Optional<Scenario> plan = args.option("scenario").map(other -> ScenarioWords.scenarioOf(session, args, other));
        long seed = session.seed(args);
        List<Horizon> horizons = Forecast.horizons(fitted.problem(), until);
        session.catalogue.lengthen(
                plan.orElse(fitted.problem().scenario()),
                horizons.stream()
                        .flatMapToDouble(
                                horizon -> Arrays.stream(horizon.series().times()))
                        .max()
                        .orElseThrow());
        return new ForecastResult(
                session,
                fitted,
                inference -> new Forecast(inference, horizons, plan, seed, session.workers("Forecast")),
                plan.map(other -> "Forecast: " + other.name()).orElse("Forecast"),
                args.at());
    }
}
