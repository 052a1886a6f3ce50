package org.sirworkbench.explorer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.model.ModelText;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Comparison;
import org.sirworkbench.report.Parameters;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.report.Statistic;
import org.sirworkbench.report.Summary;
import org.sirworkbench.table.Table;

/**
 * The runs of one state, and the numbers and words that come of them.
 *
 * @param ignored what the state asked for in vain
 */
public record Solved(
        Choice choice, ExplorerState state, List<NamedRun> runs, List<Pin> pins, List<Diagnostic> ignored) {
    /** What to add to a fault when the results before it stay on screen. */
    public static final String STALE = "What is shown is from the last values that worked.";

    /** Runs that are kept to compare against. */
    public record Pin(String name, List<NamedRun> runs) {
        Stream<NamedRun> named() {
            return runs.stream()
                    .map(shown -> new NamedRun(
                            runs.size() == 1 ? name : shown.name() + ", " + name, shown.run(), shown.ensemble()));
        }
    }

    /**
     * A line of figures under the graph.
     *
     * @param whose the scenario; empty if they hold for all
     */
    public record Figures(String whose, List<Statistic> values, boolean derived) {}

    /** The main results of each run, and then the rates derived from the sliders. */
    public List<Figures> figures() {
        List<Figures> lines = new ArrayList<>();
        boolean apart = !state.get(ExplorerState.GROUPS).orElse("").isEmpty();
        for (NamedRun shown : runs) {
            String whose = runs.size() == 1 ? apart ? "All groups" : "" : shown.name() + (apart ? ", all groups" : "");
            lines.add(new Figures(whose, Summary.headline(shown), false));
        }
        List<List<Statistic>> derived = runs.stream()
                .map(shown -> Summary.derived(shown.run().inputs()))
                .toList();
        boolean shared = derived.stream()
                        .map(values -> values.stream()
                                .map(value -> value.label() + value.text())
                                .toList())
                        .distinct()
                        .count()
                == 1;
        for (int i = 0; i < (shared ? 1 : runs.size()); i++) {
            lines.add(new Figures(shared ? "" : runs.get(i).name(), derived.get(i), true));
        }
        lines.removeIf(line -> line.values().isEmpty());
        return lines;
    }

    /** The summary, or a comparison with the pins first. Runs with chance are compared only with their like. */
    public List<Sheet> statistics() {
        return Stream.concat(pins.stream().flatMap(Pin::named), runs.stream())
                .collect(Collectors.groupingBy(
                        shown -> shown.ensemble().isPresent(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(alike -> alike.size() == 1
                        ? Summary.sheets(alike.get(0)).stream()
                        : Stream.concat(Stream.of(Comparison.of(alike)), byGroup(alike)))
                .toList();
    }

    private static Stream<Sheet> byGroup(List<NamedRun> runs) {
        return runs.stream()
                .filter(shown -> !shown.scenario().model().strata().isEmpty())
                .flatMap(shown -> Summary.sheets(shown).stream().skip(1));
    }

    /** The parameters and starting values, with the interventions. */
    public Sheet values() {
        return Parameters.of(
                runs.stream().map(shown -> shown.run().inputs()).toList(),
                runs.stream().map(NamedRun::name).toList());
    }

    /** The rows of the runs, and then of the pins. */
    public Table table() {
        return NamedRun.table(all(), choice.shown(state));
    }

    /** What is doubtful in all that has been asked of the runs so far. */
    public List<Diagnostic> warnings() {
        return Stream.concat(
                        ignored.stream(),
                        runs.stream()
                                .flatMap(shown -> Stream.concat(
                                        shown.run().warnings().stream(),
                                        shown.ensemble().stream().flatMap(all -> all.warnings().stream()))))
                .distinct()
                .toList();
    }

    /** A script that reproduces exactly these runs and pins. */
    public String script() {
        StringBuilder script = new StringBuilder();
        String before = "";
        for (NamedRun shown : all()) {
            Scenario scenario = shown.run()
                    .inputs()
                    .toScenario()
                    .derive()
                    .name(shown.name())
                    .chance(shown.ensemble().map(Ensemble::chance))
                    .build();
            String name = scenario.model().name();
            String model = scenario.model().toString();
            String block = ModelText.of(scenario);
            int opened = block.indexOf("{\n") + 2;
            boolean builtIn = BuiltIns.names().contains(name)
                    && BuiltIns.model(name).toString().equals(model);
            script.append(script.length() == 0 ? "" : "\n")
                    .append(builtIn || model.equals(before) ? "" : model + "\n")
                    .append(block, 0, opened)
                    .append(builtIn ? "    model '" + name + "'\n" : "")
                    .append(block.substring(opened));
            before = model;
        }
        return script.toString();
    }

    /** A warning or fault in one line, for someone who has no script in front of them. */
    public static String say(Diagnostic said) {
        return (said.isError() ? "Cannot solve: " : "Warning: ") + said.message()
                + (said.remedy().isEmpty() ? "" : " (" + said.remedy().replace("\n", "; ") + ")") + ".";
    }

    private List<NamedRun> all() {
        return Stream.concat(runs.stream(), pins.stream().flatMap(Pin::named)).toList();
    }
}
