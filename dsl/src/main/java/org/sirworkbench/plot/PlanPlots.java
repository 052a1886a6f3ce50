package org.sirworkbench.plot;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.chart.Mark;
import org.sirworkbench.chart.Panels;
import org.sirworkbench.chart.Style;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.model.Labels;
import org.sirworkbench.optimise.Decision;
import org.sirworkbench.optimise.Optimum;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** What comes of changing each choice of the best plan, with the others held. */
public final class PlanPlots {
    /** A longer formula does not fit beside a panel. */
    private static final int LONGEST_LABEL = 28;

    private PlanPlots() {}

    /** Whether the choices are many of one kind, such as a cut for each week, and so read best as bars. */
    public static boolean areAlike(Optimum optimum) {
        List<Decision> all = optimum.problem.decisions;
        return all.size() > 2
                && all.stream()
                        .allMatch(one -> one.low() == all.get(0).low()
                                && one.high() == all.get(0).high());
    }

    public static Picture values(Optimum optimum, Table table, Style style) {
        List<String> names =
                optimum.problem.decisions.stream().map(Decision::name).toList();
        Labels labels = Labels.of(optimum.problem.base.scenario());
        String stem = names.get(0).split("\\[", -1)[0];
        boolean grouped = names.stream().allMatch(name -> name.startsWith(stem + "["));
        return new Chart(
                        "The choices",
                        Axis.ofCategories(
                                grouped ? dimensions(optimum, names.get(0)) : "",
                                grouped
                                        ? names.stream()
                                                .map(name -> name.substring(stem.length() + 1, name.length() - 1))
                                                .toList()
                                        : names.stream().map(labels::listed).toList()),
                        Axis.of(grouped ? labels.named(stem) : "Value"))
                .withData(() -> table)
                .described("Bars of the chosen value of each of " + String.join(", ", names) + ".")
                .add(Mark.boxes(
                        "",
                        IntStream.range(0, 2 * names.size())
                                .mapToDouble(i -> (i >> 1) + (i % 2 == 0 ? -0.4 : 0.4))
                                .toArray(),
                        new double[names.size()],
                        optimum.choices(),
                        Palette.ACCENT))
                .styled(style);
    }

    private static String dimensions(Optimum optimum, String cell) {
        FlatModel flat = optimum.problem.base.flat();
        return flat.variable(flat.column(cell)).groups().stream()
                .map(group -> group.dimension())
                .collect(Collectors.joining(", "));
    }

    public static Picture objective(Optimum optimum, Style style) {
        String name = optimum.problem.objective.text();
        return panels(optimum, name, style, Optimum.Variation::objective, (chart, variations) -> {});
    }

    public static Picture requirement(Optimum optimum, int limit, Style style) {
        return panels(
                optimum,
                optimum.problem.limits.get(limit).left().text(),
                style,
                plan -> plan.sides()[limit],
                (chart, plans) -> chart.add(Mark.line(
                                "Limit",
                                column(plans, Optimum.Variation::choice),
                                column(plans, plan -> plan.bounds()[limit]),
                                Palette.INK)
                        .weighing(1.2)));
    }

    private static Picture panels(
            Optimum optimum,
            String name,
            Style style,
            ToDoubleFunction<Optimum.Variation> height,
            BiConsumer<Chart, List<Optimum.Variation>> more) {
        List<Decision> decisions = optimum.problem.decisions;
        boolean one = decisions.size() == 1;
        Labels labels = Labels.of(optimum.problem.base.scenario());
        String title = name + " against "
                + (one ? SweepPlots.words(labels, decisions.get(0).name()) : "each choice, with the others held");
        List<Chart> charts = new ArrayList<>();
        for (int i = 0; i < Math.min(Panels.MOST, decisions.size()); i++) {
            List<Optimum.Variation> plans = optimum.variations(i);
            double chosen = optimum.choices()[i];
            double[] x = column(plans, Optimum.Variation::choice);
            boolean limited = !optimum.problem.limits.isEmpty();
            Mark.Glyph glyph = decisions.get(i).isDiscrete() ? Mark.Glyph.DOTS : Mark.Glyph.LINE;
            double weight = decisions.get(i).isDiscrete() ? 5 : 2.5;
            Chart chart = new Chart(
                            one ? title : "",
                            Axis.of(labels.named(decisions.get(i).name())),
                            Axis.of(name.length() > LONGEST_LABEL ? "Value" : name))
                    .withData(() -> table(optimum, name, height));
            if (limited) {
                chart.add(Mark.line("Breaks a requirement", x, column(plans, height), Palette.pale(Palette.MUTED, 0.5))
                        .as(glyph)
                        .weighing(weight)
                        .dashed(1));
            }
            chart.add(Mark.line(
                            limited ? "Meets the requirements" : "",
                            x,
                            column(plans, plan -> plan.allowed() ? height.applyAsDouble(plan) : Double.NaN),
                            Palette.ACCENT)
                    .as(glyph)
                    .weighing(weight));
            more.accept(chart, plans);
            List<Optimum.Variation> best =
                    plans.stream().filter(plan -> plan.choice() == chosen).toList();
            chart.add(Mark.dots(
                            "Chosen",
                            column(best, Optimum.Variation::choice),
                            column(best, height),
                            new Color(0xAA3377))
                    .weighing(10));
            charts.add(chart.styled(one ? style : style.untitled()));
        }
        return Panels.of(
                style.title()
                        .orElse(title + (charts.size() < decisions.size() ? " (the first " + charts.size() + ")" : "")),
                title + ".",
                charts);
    }

    private static Table table(Optimum optimum, String name, ToDoubleFunction<Optimum.Variation> height) {
        List<String> names = new ArrayList<>();
        List<Optimum.Variation> plans = new ArrayList<>();
        for (int i = 0; i < optimum.problem.decisions.size(); i++) {
            plans.addAll(optimum.variations(i));
            names.addAll(Collections.nCopies(
                    plans.size() - names.size(),
                    optimum.problem.decisions.get(i).name()));
        }
        return new Table(List.of(
                Column.ofText("choice", names),
                Column.of("chosen value", column(plans, Optimum.Variation::choice)),
                Column.of("value of " + name, column(plans, height)),
                Column.of("allowed", column(plans, plan -> plan.allowed() ? 1 : 0))));
    }

    private static double[] column(List<Optimum.Variation> plans, ToDoubleFunction<Optimum.Variation> of) {
        return plans.stream().mapToDouble(of).toArray();
    }
}
