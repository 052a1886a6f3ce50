package org.sirworkbench.observation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Span;

/** The distribution of each row of each series, under each of some draws. Those that cannot be solved are left out. */
public final class Predictive {
    private final ObservationModel model;
    private final List<double[]> arguments = new ArrayList<>();
    private final List<Draw> solved = new ArrayList<>();
    private final Optional<Diagnostic> warning;

    Predictive(ObservationModel model, Predictor predictor, List<Draw> draws) {
        this.model = model;
        double[][] all = predictor.predict(draws.stream().map(Draw::values).toArray(double[][]::new));
        for (int i = 0; i < all.length; i++) {
            if (all[i] != null) {
                arguments.add(all[i]);
                solved.add(draws.get(i));
            }
        }
        if (solved.isEmpty()) {
            throw predictor.fault().orElseThrow();
        }
        warning = predictor
                .fault()
                .map(fault -> Diagnostic.warning(
                        Code.FIT_DOUBT,
                        Span.NONE,
                        (draws.size() - size()) + " of " + draws.size() + " draws cannot be solved, and are left out: "
                                + fault.diagnostics().get(0).message(),
                        fault.diagnostics().get(0).remedy()));
    }

    /** @param arguments for each stochastic run, as {@link ObservationModel#offset} places them */
    public Predictive(ObservationModel model, List<double[]> arguments, Optional<Diagnostic> warning) {
        this.model = model;
        this.warning = warning;
        this.arguments.addAll(arguments);
        solved.addAll(Collections.nCopies(arguments.size(), Draw.of()));
    }

    /** The number of draws. */
    public int size() {
        return solved.size();
    }

    public List<Series> series() {
        return model.series();
    }

    /** Whether a series counts a named flow. */
    public boolean counts(int s) {
        return model.counts(s);
    }

    /** Present if some draws were left out. */
    public Optional<Diagnostic> warning() {
        return warning;
    }

    /** The model's value without noise: see {@link Family#centre}. */
    public double centre(int s, int row, int draw) {
        return family(s).centre(arguments.get(draw), model.offset(s, row));
    }

    /** One observation, with its noise. */
    public double draw(UniformRandomProvider random, int s, int row, int draw) {
        double value = family(s).draw(random, admitted(s, row, draw), model.offset(s, row));
        return family(s) == Family.LEAST_SQUARES
                ? centre(s, row, draw) + (value - centre(s, row, draw)) * sd(s, draw)
                : value;
    }

    /** Of the value that was seen: see {@link Family#residual}. */
    public double residual(int s, int row, int draw) {
        return family(s).residual(seen(s, row), arguments.get(draw), model.offset(s, row)) / sd(s, draw);
    }

    /** Whether the value that was seen has no chance. */
    public boolean rulesOut(int s, int row, int draw) {
        return family(s).rulesOut(seen(s, row), arguments.get(draw), model.offset(s, row));
    }

    /** Of the value that was seen, in a series that is not least squares; -infinity if it has no chance. */
    public double logDensity(int s, int row, int draw) {
        double[] known = admitted(s, row, draw);
        return rulesOut(s, row, draw)
                ? Double.NEGATIVE_INFINITY
                : family(s).logDensity(seen(s, row), known, model.offset(s, row));
    }

    private double[] admitted(int s, int row, int draw) {
        double[] all = arguments.get(draw);
        int at = model.offset(s, row);
        if (!family(s).admits(all, at)) {
            throw series().get(s).noDistribution(row, all, at);
        }
        return all;
    }

    private double sd(int s, int draw) {
        return family(s) == Family.LEAST_SQUARES ? solved.get(draw).sd() : 1;
    }

    private double seen(int s, int row) {
        return series().get(s).values()[row];
    }

    private Family family(int s) {
        return series().get(s).observation().family();
    }
}
