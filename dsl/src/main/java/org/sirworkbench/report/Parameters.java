package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.ModelText;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.model.Slider;
import org.sirworkbench.picture.Rounding;

/** The values that scenarios run with, for reading. */
public final class Parameters {
    private static final int LONGEST_VALUE = 60;

    private Parameters() {}

    /** A name with its label, if it has one. */
    public static String labelled(String name, Scenario scenario) {
        return Labels.of(scenario).listed(name);
    }

    /** Parameters and starting values, with one column for each scenario; interventions go in the notes. */
    public static Sheet of(List<Inputs> runs, List<String> names) {
        List<List<String>> rows = new ArrayList<>();
        runs.stream()
                .flatMap(inputs -> inputs.scenario().params().keySet().stream())
                .distinct()
                .forEach(name -> rows.add(row(
                        name,
                        name,
                        runs,
                        inputs -> Optional.ofNullable(inputs.scenario().params().get(name))
                                .map(setting -> value(inputs, name, setting))
                                .orElse(""))));
        runs.stream()
                .flatMap(inputs -> inputs.scenario().model().compartments().stream())
                .distinct()
                .forEach(name -> rows.add(row(name + " at the start", name, runs, inputs -> start(inputs, name))));
        boolean labelled = rows.stream().anyMatch(row -> !row.get(1).isEmpty());
        List<String> header = new ArrayList<>(List.of("Name", "Meaning"));
        header.addAll(runs.size() == 1 ? List.of("Value") : names);
        if (!labelled) {
            Stream.concat(Stream.of(header), rows.stream()).forEach(row -> row.remove(1));
        }
        List<String> notes = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            Scenario scenario = runs.get(i).scenario();
            String name = runs.size() == 1 ? "Intervention" : names.get(i);
            scenario.interventions()
                    .forEach(intervention -> notes.add(name + ": " + ModelText.of(intervention, scenario)));
        }
        return Sheet.ofText("Parameters and starting values", header, rows, notes);
    }

    private static String label(String name, Scenario scenario) {
        return Labels.of(scenario)
                .find(name)
                .or(() -> Optional.ofNullable(scenario.sliders().get(name)).map(Slider::label))
                .orElse("");
    }

    private static List<String> row(String heading, String name, List<Inputs> runs, Function<Inputs, String> value) {
        List<String> row = new ArrayList<>(List.of(
                heading,
                runs.stream()
                        .map(inputs -> label(name, inputs.scenario()))
                        .filter(label -> !label.isEmpty())
                        .findFirst()
                        .orElse("")));
        runs.stream().map(value).forEach(row::add);
        return row;
    }

    private static String value(Inputs inputs, String name, Equation setting) {
        if (!inputs.accepts(name)) {
            String text = Printer.print(setting.value());
            return text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "…" : text;
        }
        double[] cells = inputs.cells();
        var values = Arrays.stream(inputs.cellsSetBy(name))
                .mapToDouble(cell -> cells[cell])
                .summaryStatistics();
        return values.getMin() == values.getMax()
                ? Rounding.number(values.getMin(), 6)
                : Rounding.number(values.getMin()) + " to " + Rounding.number(values.getMax()) + ", by group";
    }

    private static String start(Inputs inputs, String name) {
        double[] cells = inputs.started();
        inputs.flat().evaluate(cells);
        List<Slot> slots = inputs.flat().cellsOf(name);
        return slots.isEmpty()
                ? ""
                : Rounding.number(
                                slots.stream()
                                        .mapToDouble(slot -> cells[slot.index()])
                                        .sum(),
                                6)
                        + (slots.size() > 1 ? " in all" : "");
    }
}
