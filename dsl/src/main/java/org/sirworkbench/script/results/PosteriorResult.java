package org.sirworkbench.script.results;

import groovy.transform.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.batch.Design;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.fit.Fit;
import org.sirworkbench.fit.Posterior;
import org.sirworkbench.fit.Problem;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.plot.FitPlots;
import org.sirworkbench.report.ChanceSummary;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Session;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** A posterior, as a script holds it. */
public final class PosteriorResult extends InferenceResult<Posterior> {
    public PosteriorResult(Session session, Problem problem, Supplier<Posterior> source, Span at) {
        super(session, problem, source, at);
    }

    public double mean(String name) {
        return ask(posterior -> posterior.spread(name).mean());
    }

    public double sd(String name) {
        return ask(posterior -> posterior.spread(name).sd());
    }

    public double quantile(String name, Number share) {
        return ask(posterior -> posterior.spread(name).quantile(share.doubleValue()));
    }

    public double rhat(String name) {
        return ask(posterior -> posterior.convergence(name).rhat());
    }

    /** The bulk effective sample size. */
    public double ess(String name) {
        return ask(posterior -> posterior.convergence(name).bulk());
    }

    public double tailEss(String name) {
        return ask(posterior -> posterior.convergence(name).tail());
    }

    /** The middle 95%, with {@code lower} and {@code upper}. */
    public Fit.Bounds interval(String name) {
        return new Fit.Bounds(quantile(name, 0.025), quantile(name, 0.975));
    }

    /** In each filter of the chains. */
    @Override
    public int getParticles() {
        return ask(Posterior::particles).orElseGet(super::getParticles);
    }

    /** One run for each draw, in the unknowns that a scenario has. The rest belong to the observations. */
    @Internal
    public Design design(Inputs base) {
        Table draws = rows();
        List<String> names =
                ask(Posterior::unknowns).stream().filter(base::accepts).toList();
        if (names.isEmpty()) {
            throw new SirException(
                    Code.SWEEP,
                    "this scenario has none of the posterior's unknowns",
                    "make it from the posterior's own, as in: scenario(from: post.scenario) { … }");
        }
        return new Design(names, names.stream().map(draws::numbers).toArray(double[][]::new), List.of());
    }

    @Override
    String curveTitle() {
        return "Posterior prediction";
    }

    @Override
    @Internal
    public String title() {
        return "Posterior";
    }

    @Override
    @Internal
    public Table rows() {
        return ask(Posterior::table);
    }

    @Override
    @Internal
    public List<Sheet> sheets() {
        return ask(posterior -> {
            List<String> names = posterior.names();
            List<Column<?>> columns = new ArrayList<>(List.of(Column.ofText("Name", names)));
            columns.addAll(ChanceSummary.spreadColumns(
                    names.stream().map(posterior::spread).toList()));
            columns.add(
                    Column.of("R-hat", names.stream().mapToDouble(this::rhat).toArray()));
            columns.add(Column.of(
                    "Effective draws",
                    names.stream().mapToDouble(name -> Math.rint(ess(name))).toArray()));
            columns.add(Column.of(
                    "In the tails",
                    names.stream().mapToDouble(name -> Math.rint(tailEss(name))).toArray()));
            List<double[]> chains = posterior.draws(names.get(0));
            return List.of(Sheet.of(
                            title() + ", " + chains.size() + " chains of " + Rounding.number(chains.get(0).length)
                                    + " draws",
                            new Table(columns),
                            names.size())
                    .noting(notes(
                            posterior,
                            posterior.particles().stream()
                                    .mapToObj(
                                            count -> "By particle MCMC, with " + Rounding.number(count) + " particles.")
                                    .toArray(String[]::new))));
        });
    }

    @Override
    Map<String, Function<Posterior, Picture>> kinds(Style style) {
        Map<String, Function<Posterior, Picture>> kinds = super.kinds(style);
        kinds.put("traces", posterior -> FitPlots.traces(posterior, style));
        kinds.put("marginals", posterior -> FitPlots.marginals(posterior, style));
        return kinds;
    }
}
