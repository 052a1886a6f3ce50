package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.FitPlots;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** A fit, as a script holds it. */
public final class FitResult extends InferenceResult<Fit> {
    public FitResult(Session session, Problem problem, Supplier<Fit> source, Span at) {
        super(session, problem, source, at);
    }

    /** A map in which a misspelt name is an error, and not null. */
    public Map<String, Double> getEstimates() {
        Map<String, Double> estimates = ask(Fit::estimates);
        return new AbstractMap<>() {
            @Override
            public Set<Entry<String, Double>> entrySet() {
                return Collections.unmodifiableMap(estimates).entrySet();
            }

            @Override
            public Double get(Object name) {
                return ask(fit -> fit.estimate(String.valueOf(name)));
            }
        };
    }

    /** The 95% profile-likelihood interval, with {@code lower} and {@code upper}. */
    public Fit.Bounds interval(String name) {
        return ask(fit -> fit.interval(name));
    }

    public double getLogLikelihood() {
        return ask(Fit::logLikelihood);
    }

    public double getAic() {
        return ask(Fit::aic);
    }

    /** The Monte Carlo standard error of the log-likelihood. */
    public double getSe() {
        return ask(InferenceResult::se);
    }

    @Override
    @Internal
    public String title() {
        return "Fit to the data";
    }

    @Override
    @Internal
    public Table rows() {
        return ask(fit -> FitPlots.table(fit.predictions()));
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return ask(fit -> {
            List<String> names = List.copyOf(fit.estimates().keySet());
            Table table = new Table(List.of(
                    Column.ofText("Name", names),
                    Column.of(
                            "Estimate",
                            names.stream().mapToDouble(fit::estimate).toArray()),
                    Column.of(
                            "95% from",
                            names.stream()
                                    .mapToDouble(name -> fit.interval(name).lower())
                                    .toArray()),
                    Column.of(
                            "95% to",
                            names.stream()
                                    .mapToDouble(name -> fit.interval(name).upper())
                                    .toArray())));
            String note = described(fit, fit.logLikelihood())
                    + ", AIC " + Rounding.number(fit.aic(), 5) + ", from " + fit.observations()
                    + " observations. Intervals are by " + (fit.filtered().isPresent() ? "Monte Carlo adjusted " : "")
                    + "profile likelihood.";
            return List.of(Sheet.of(title(), table, names.size()).noting(notes(fit, note)));
        });
    }

    @Override
    Map<String, Function<Fit, Picture>> kinds(Style style) {
        Map<String, Function<Fit, Picture>> kinds = super.kinds(style);
        kinds.put("profiles", fit -> FitPlots.profiles(fit, style));
        return kinds;
    }
}
