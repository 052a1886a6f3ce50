package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sirworkbench.batch.Outcomes;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Group;
import org.sirworkbench.optimise.Decision;
import org.sirworkbench.optimise.DecisionProblem;
import org.sirworkbench.optimise.Limit;
import org.sirworkbench.optimise.Optimum;
import org.sirworkbench.picture.Rounding;
import org.sirworkbench.table.Column;
import org.sirworkbench.table.Table;

/** The best plan, as tables. */
public final class PlanSummary {
    private static final int DIGITS = 5;

    private PlanSummary() {}

    /** A row for each choice, for the objective, and for the left side of each requirement. */
    public static Table table(Optimum optimum) {
        DecisionProblem problem = optimum.problem;
        List<String> roles = new ArrayList<>(Collections.nCopies(problem.decisions.size(), "choose"));
        roles.add(problem.maximise ? "maximise" : "minimise");
        roles.addAll(Collections.nCopies(problem.limits.size(), "require"));
        List<Outcomes.Appraisal> readings = Stream.of(
                        Arrays.stream(optimum.choices())
                                .mapToObj(value -> new Outcomes.Appraisal(value, Double.NaN, false)),
                        Stream.of(optimum.objective()),
                        IntStream.range(0, problem.limits.size()).mapToObj(optimum::side))
                .flatMap(some -> some)
                .toList();
        List<Column<?>> columns = new ArrayList<>(List.of(
                Column.ofText("role", roles),
                Column.ofText(
                        "name",
                        Stream.of(
                                        problem.decisions.stream().map(Decision::name),
                                        Stream.of(problem.objective.text()),
                                        problem.limits.stream().map(Limit::text))
                                .flatMap(some -> some)
                                .toList()),
                Column.of(
                        "value",
                        readings.stream().mapToDouble(Outcomes.Appraisal::value).toArray())));
        if (problem.isRandom()) {
            columns.add(Column.of(
                    "se",
                    readings.stream().mapToDouble(Outcomes.Appraisal::error).toArray()));
        }
        return new Table(columns);
    }

    /** @param dated the choices to show as dates */
    public static List<Sheet> sheets(Optimum optimum, Set<String> dated) {
        DecisionProblem problem = optimum.problem;
        List<List<String>> rows = new ArrayList<>();
        double[] values = optimum.choices();
        for (int i = 0; i < values.length; i++) {
            Decision decision = problem.decisions.get(i);
            DoubleFunction<String> text = value -> dated.contains(decision.name())
                    ? Rounding.time(value, problem.base.scenario())
                    : Rounding.number(value, DIGITS);
            rows.add(List.of(
                    i == 0 ? "Choose" : "",
                    decision.name(),
                    text.apply(values[i]),
                    range(problem, decision, values[i], text)));
        }
        rows.add(row(problem.maximise ? "Maximise" : "Minimise", problem.objective.text(), optimum.objective(), ""));
        for (int i = 0; i < problem.limits.size(); i++) {
            rows.add(row(
                    i == 0 ? "Require" : "",
                    problem.limits.get(i).text(),
                    optimum.side(i),
                    switch (optimum.verdict(i)) {
                        case MET -> "met";
                        case WITHIN_CHANCE -> "missed, by no more than chance";
                        case BROKEN -> "NOT MET";
                    }));
        }
        return List.of(new Sheet(
                optimum.isFeasible() ? "Best plan" : "No plan meets the requirements; this is the nearest",
                List.of("", "Name", "Value", "Note"),
                rows,
                notes(optimum),
                () -> table(optimum)));
    }

    private static List<String> row(String role, String name, Outcomes.Appraisal reading, String note) {
        return List.of(
                role,
                name,
                reading.error() > 0
                        ? Rounding.number(reading.value(), 4) + " ± " + Rounding.number(reading.error(), 2)
                        : Rounding.number(reading.value(), DIGITS),
                note);
    }

    private static String range(DecisionProblem problem, Decision decision, double value, DoubleFunction<String> text) {
        String ends = text.apply(decision.low()) + " to " + text.apply(decision.high());
        String place =
                value == decision.low() ? "the lowest of " : value == decision.high() ? "the highest of " : "of ";
        String kind = decision.listed().length > 0
                ? decision.listed().length + " values, "
                : decision.whole() ? "whole numbers " : "";
        List<Slot> cells = problem.base.flat().cellsOf(decision.name());
        String shared = cells.size() < 2
                ? ""
                : "; for every group alike, unlike " + decision.name()
                        + problem.base.flat().variable(cells.get(0)).groups().stream()
                                .map(Group::dimension)
                                .toList();
        return place + kind + ends + shared;
    }

    private static List<String> notes(Optimum optimum) {
        List<String> notes = new ArrayList<>();
        notes.add((optimum.isExhaustive()
                        ? "Every plan was tried."
                        : Rounding.number((double) optimum.plansTried) + " plans were tried.")
                + (optimum.plansFailed == 0
                        ? ""
                        : " The runs failed in " + Rounding.percent((double) optimum.plansFailed / optimum.plansTried)
                                + " of the tries."));
        if (optimum.problem.isRandom()) {
            notes.add("Plans were compared on the same " + Rounding.number(optimum.problem.runs()) + " random streams"
                    + (optimum.problem.limits.isEmpty()
                            ? ""
                            : ", and had to clear each requirement by two standard errors")
                    + ". The values here, ± a standard error, are from as many fresh runs.");
        }
        optimum.warnings().forEach(warning -> notes.add("Warning: " + warning.message() + "."));
        return notes;
    }
}
