package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.fit.PointLikelihood;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.observation.Series;
import org.sirworkbench.plot.FitPlots;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The likelihood at a scenario's own values, as a script holds it. */
public final class LikelihoodResult extends InferenceResult<PointLikelihood> {
    public LikelihoodResult(Session session, Problem problem, Supplier<PointLikelihood> source, Span at) {
        super(session, problem, source, at);
    }

    public double getLogLikelihood() {
        return ask(PointLikelihood::logLikelihood);
    }

    /** The Monte Carlo standard error of the log-likelihood. */
    public double getSe() {
        return ask(InferenceResult::se);
    }

    @Override
    @Internal
    public String title() {
        return "The model and the data";
    }

    @Override
    @Internal
    public Table rows() {
        return ask(likelihood -> FitPlots.table(likelihood.predictions()));
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return ask(likelihood -> {
            List<Series> series = likelihood.problem().series();
            Table table = new Table(List.of(
                    Column.ofText(
                            "Series",
                            series.stream()
                                    .map(one -> one.observation().column())
                                    .toList()),
                    Column.of(
                            "Observations",
                            series.stream()
                                    .mapToDouble(one -> one.observed().size())
                                    .toArray()),
                    Column.of(
                            "Log-likelihood",
                            IntStream.range(0, series.size())
                                    .mapToDouble(likelihood::logLikelihood)
                                    .toArray())));
            return List.of(Sheet.of("Likelihood", table, series.size())
                    .noting(notes(likelihood, described(likelihood, likelihood.logLikelihood()) + ".")));
        });
    }
}
