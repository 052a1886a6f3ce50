package org.sirworkbench.filter;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.observation.Draw;
import org.sirworkbench.observation.ObservationModel;
import org.sirworkbench.observation.Predictive;
import org.sirworkbench.observation.Readings.Reading;
import org.sirworkbench.observation.Readings.SeriesRow;

/** Stochastic runs that agree with the data so far, read at rows that have no data. */
@SuppressWarnings("serial")
public final class Projection implements Serializable {
    private final StateSpaceModel model;

    /** Where the arguments of the wanted rows begin in a prediction, and how many there are. */
    private final int first;

    private final int size;

    /** The runs taken from one filter, and the first fault of any of its particles. */
    private record Paths(List<double[]> arguments, Optional<SirException> fault) {}

    private Projection(ObservationModel joint, ObservationModel wanted) {
        model = new StateSpaceModel(joint);
        size = wanted.offset(wanted.series().size(), 0);
        first = joint.offset(joint.series().size(), 0) - size;
    }

    /**
     * Throws if no run can be had.
     *
     * @param joint the observed series, and then those of {@code wanted}
     * @param paths how many runs to take from each draw's filter
     */
    public static Predictive of(
            ObservationModel joint, ObservationModel wanted, List<Draw> draws, int particles, int paths, Jobs jobs) {
        Projection projection = new Projection(joint, wanted);
        List<Paths> all = jobs.run(
                "Forecast", 0, draws.size(), job -> projection.paths(draws.get(job.index()), particles, paths, job));
        List<double[]> arguments =
                all.stream().flatMap(some -> some.arguments.stream()).toList();
        Optional<SirException> fault =
                all.stream().flatMap(some -> some.fault.stream()).findFirst();
        if (arguments.isEmpty()) {
            throw fault.orElseGet(() -> new SirException(
                    Code.NO_FIT,
                    "the filter collapsed, so there are no states to go on from",
                    "see what the fit or likelihood says of the row at which it did"));
        }
        int lost = draws.size() * paths - arguments.size();
        return new Predictive(
                wanted,
                arguments,
                Optional.of(lost)
                        .filter(count -> count > 0)
                        .map(count -> Diagnostic.warning(
                                Code.FIT_DOUBT,
                                Span.NONE,
                                count + " of " + draws.size() * paths + " runs are left out: "
                                        + fault.map(why ->
                                                        why.diagnostics().get(0).message())
                                                .orElse("their filters collapsed"),
                                fault.map(why -> why.diagnostics().get(0).remedy())
                                        .orElse("give the fit more particles:"))));
    }

    /** Copies the arguments of the wanted rows, by their places in a path. */
    private void keep(ParticleFilter filter, Reading[] readings, Map<Integer, double[]> kept) {
        for (int r = 0; r < readings.length; r++) {
            for (SeriesRow row : readings[r].rows()) {
                for (int k = 0; row.place() >= first && k < row.family().arity(); k++) {
                    kept.put(row.place() - first + k, filter.seen(r)[row.output() + k].clone());
                }
            }
        }
    }

    /** A row that comes before the last data is kept for every particle, and follows it through the resampling. */
    private Paths paths(Draw draw, int particles, int count, Jobs.JobContext job) {
        ParticleFilter filter = ParticleFilter.of(
                model, draw.values(), particles, ParticleFilter.PassKind.STATES, job.seed(), job.threads());
        double[][] paths = new double[count][size];
        Map<Integer, double[]> undecided = new HashMap<>();
        for (int time = 0; filter.hasNext(); time++) {
            filter.next();
            keep(filter, model.readings.at(time), undecided);
            if (filter.resampled()) {
                undecided.replaceAll((place, values) -> IntStream.of(filter.ancestors)
                        .mapToDouble(i -> values[i])
                        .toArray());
            }
            if (model.weighedBefore[time + 1] == model.weighed.size()) {
                undecided.forEach((place, values) -> IntStream.range(0, count)
                        .forEach(path -> paths[path][place] = values[filter.spaced(path, count)]));
                undecided.clear();
            }
            job.progress().accept(1.0 / model.times());
        }
        Optional<SirException> fault = filter.particles.fault();
        return new Paths(
                Arrays.stream(paths)
                        .filter(path -> filter.collapse() < 0
                                && (fault.isEmpty() || Arrays.stream(path).noneMatch(Double::isNaN)))
                        .toList(),
                fault);
    }
}
