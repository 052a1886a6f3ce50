package org.sirworkbench.plot;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.sirworkbench.analysis.Equilibrium;
import org.sirworkbench.analysis.Nullclines;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Scale;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Equation;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.run.Readout;

/** The path of runs in the plane of two quantities, with its direction, the nullclines and the equilibrium. */
public final class PhasePlot {
    private static final int SAMPLES = 1500;
    private static final int MOST_POINTS = 200_000;

    private PhasePlot() {}

    /**
     * The usual axes: the first susceptible compartment and the one that stands for the epidemic, else the first two.
     */
    public static List<String> usual(Simulation run) {
        List<String> compartments = run.scenario().model().compartments();
        FlatModel flat = run.inputs().flat();
        String x = run.inputs()
                .reading()
                .findInfection()
                .flatMap(infection -> infection.susceptible().stream().findFirst())
                .map(i -> flat.compartment(i).baseName())
                .orElse(compartments.get(0));
        String y = Outbreak.of(run)
                .map(Outbreak::headline)
                .filter(name -> !name.equals(x))
                .or(() -> compartments.stream().filter(name -> !name.equals(x)).findFirst())
                .orElseThrow(() -> new SirException(
                        Code.PICTURE,
                        "a phase plane needs two quantities, and this model has one compartment",
                        "name a definition for the other axis, as in: x: '" + x + "', y: 'd" + x + "'"));
        return List.of(x, y);
    }

    /** @param window the first and last time to draw; empty for the whole run */
    public static Chart of(List<NamedRun> runs, String x, String y, List<Double> window, Style style) {
        if (x.equals(y)) {
            throw new SirException(
                    Code.PICTURE, "both axes are '" + x + "'", "choose two different names, as in x: 'S', y: 'I'");
        }
        NamedRun first = runs.get(0);
        Chart chart = new Chart(
                        runs.size() == 1 ? first.name() + ": phase plane" : "Phase plane",
                        Axis.of(first.run().inputs().prepared().legend(x)),
                        Axis.of(first.run().inputs().prepared().legend(y)))
                .described("The path of " + y + " against " + x + ", with its start, direction and end.")
                .withData(() -> NamedRun.table(runs))
                .styled(style);
        for (int r = 0; r < runs.size(); r++) {
            double[][] path = path(runs.get(r).run(), x, y, window);
            int place = runs.get(r).place().orElse(r);
            Color colour = Palette.scenario(place);
            int last = path[0].length - 1;
            Mark line = Mark.line(runs.size() == 1 ? "Trajectory" : runs.get(r).name(), path[0], path[1], colour)
                    .weighing(last > 4 * SAMPLES ? 1.2 : 2)
                    .dashed(Palette.pattern(place))
                    .about(runs.get(r).name());
            chart.add(line).add(line.as(Mark.Glyph.ARROWS));
            chart.add(Mark.dots("Start", new double[] {path[0][0]}, new double[] {path[1][0]}, Palette.INK)
                    .weighing(11));
            chart.add(Mark.dots("End", new double[] {path[0][last]}, new double[] {path[1][last]}, Palette.INK)
                    .weighing(11)
                    .as(Mark.Glyph.SQUARES));
        }
        // Scenarios with different parameters have different nullclines; drawing the first's would mislead.
        if (runs.stream().allMatch(shown -> sameRates(first, shown))) {
            equilibrium(chart, first.run(), x, y);
            Nullclines.of(first.run(), x, y).ifPresent(lines -> nullclines(chart, lines, first, List.of(x, y)));
        }
        return chart;
    }

    private static boolean sameRates(NamedRun a, NamedRun b) {
        Function<NamedRun, List<Expr>> values = shown ->
                shown.scenario().params().values().stream().map(Equation::value).toList();
        return a.scenario().model().toString().equals(b.scenario().model().toString())
                && values.apply(a).equals(values.apply(b));
    }

    /** The values of x and of y along a run. */
    public static double[][] path(Simulation run, String x, String y, List<Double> window) {
        FlatModel flat = run.inputs().flat();
        double from = window.isEmpty() ? run.inputs().time().from() : window.get(0);
        double to = window.isEmpty() ? run.inputs().time().to() : window.get(1);
        Readout readout = new Readout(run.inputs().compiled(), List.of(flat.column(x), flat.column(y)));
        int steps = run.trajectory().stepCount();
        DoubleStream.Builder xs = DoubleStream.builder();
        DoubleStream.Builder ys = DoubleStream.builder();
        int[] seen = {0};
        run.trajectory().replay(step -> {
            double start = Math.max(from, step.from());
            double length = Math.min(to, step.to()) - start;
            int pieces = steps > SAMPLES ? 1 : SAMPLES / steps + 1;
            for (int k = seen[0] == 0 ? 0 : 1;
                    length >= 0 && seen[0] % (steps / MOST_POINTS + 1) == 0 && k <= pieces;
                    k++) {
                readout.at(step, k == pieces ? Math.min(to, step.to()) : start + length * k / pieces);
                xs.add(readout.get(0));
                ys.add(readout.get(1));
            }
            seen[0] += length >= 0 ? 1 : 0;
        });
        if (seen[0] == 0) {
            throw new SirException(
                    Code.PICTURE,
                    "there is nothing to draw in that time window",
                    "choose one within the run, earliest first");
        }
        return new double[][] {xs.build().toArray(), ys.build().toArray()};
    }

    private static void equilibrium(Chart chart, Simulation run, String x, String y) {
        try {
            Equilibrium point = run.equilibrium();
            String kind = point.isEndemic()
                    ? "Endemic equilibrium"
                    : Outbreak.of(run).isPresent() ? "Disease-free equilibrium" : "Equilibrium";
            if (!(chart.yAxis().log() && point.value(y) <= 0) && !(chart.xAxis().log() && point.value(x) <= 0)) {
                chart.add(Mark.dots(
                                kind + (point.isStable() ? " (stable)" : " (not stable)"),
                                new double[] {point.value(x)},
                                new double[] {point.value(y)},
                                new Color(0xAA3377))
                        .weighing(11)
                        .as(Mark.Glyph.DIAMONDS));
            }
        } catch (SirException none) {
            chart.described(chart.description() + " No equilibrium is marked: "
                    + none.diagnostics().get(0).message() + ".");
        }
    }

    private static void nullclines(Chart chart, Nullclines lines, NamedRun shown, List<String> names) {
        Scale across = Scale.ofX(chart);
        double[][][] curves = lines.trace(across::value, Scale.ofY(chart, false, across)::value);
        Map<String, Color> colours = NamedRun.colours(List.of(shown.scenario()), names);
        for (int i = 0; i < curves.length; i++) {
            if (curves[i][0].length > 0) {
                String name = "d" + names.get(i) + "/dt = 0" + (lines.isApproximate() ? " (others at rest)" : "");
                chart.add(Mark.line(name, curves[i][0], curves[i][1], colours.get(names.get(i)))
                        .weighing(1.8)
                        .as(Mark.Glyph.GUIDE));
            }
        }
    }
}
