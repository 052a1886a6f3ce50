package org.sirworkbench.script.words;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Outbreak;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.plot.TimePlot;
import org.sirworkbench.plot.TimeView;
import org.sirworkbench.report.ComparedRows;
import org.sirworkbench.report.Parameters;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Summary;
import org.sirworkbench.script.results.RunPlots;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.typeset.Diagram;
import org.sirworkbench.typeset.Equations;

/** The report of a script that has no report block: its models, its scenarios, and whatever else it shows. */
final class AutomaticReport {
    private static final int MOST_IN_FULL = 8;

    private AutomaticReport() {}

    static Report of(Interpreter session, Report shownByScript) {
        List<ScenarioResult> all = session.catalogue.scenariosOrDefault();
        List<ScenarioResult> scenarios = all.subList(0, Math.min(all.size(), MOST_IN_FULL));
        Collection<Model> models = Stream.concat(
                        scenarios.stream().map(ScenarioResult::getModel),
                        session.catalogue.models.stream().limit(all.isEmpty() ? MOST_IN_FULL : 0))
                .collect(
                        Collectors.toMap(Model::toString, model -> model, (first, second) -> first, LinkedHashMap::new))
                .values();
        Report report = new Report(
                models.size() == 1
                        ? models.stream()
                                .map(Model::name)
                                .filter(name -> !name.isEmpty())
                                .findFirst()
                                .orElse(session.files.stem())
                        : session.files.stem());
        for (Model model : models) {
            report.section(models.size() == 1 || model.name().isEmpty() ? "The model" : "The model " + model.name());
            try {
                report.picture(new Diagram(model, labels(model, scenarios)));
            } catch (SirException noFlows) {
                report.listing(
                        "There is no diagram", noFlows.diagnostics().get(0).message());
            }
            report.picture(new Equations(model));
        }
        for (List<ScenarioResult> group : OutputWords.together(scenarios)) {
            List<RunResult> runs = List.copyOf(group);
            RunPlots.asked(runs, () -> results(report, RunPlots.shown(runs)));
        }
        if (all.size() > scenarios.size()) {
            report.text("The script has " + all.size() + " scenarios; these are the first " + scenarios.size() + ".");
        }
        if (!shownByScript.isEmpty()) {
            report.section("What the script shows");
            report.append(shownByScript);
        }
        return report;
    }

    private static Report results(Report report, List<NamedRun> runs) {
        if (runs.size() > 1
                && runs.stream()
                                .map(shown -> shown.ensemble().isPresent())
                                .distinct()
                                .count()
                        == 1) {
            report.section("Comparison");
            report.picture(TimePlot.of(
                    runs,
                    TimeView.PLAIN.showing(Outbreak.of(runs.get(0).run())
                            .map(outbreak -> List.of(outbreak.headline()))
                            .orElse(List.of()))));
            report.sheet(ComparedRows.of(runs, List.of()));
        }
        for (NamedRun shown : runs) {
            report.section("Scenario: " + shown.name());
            report.sheet(Parameters.of(List.of(shown.run().inputs()), List.of(shown.name())));
            report.picture(TimePlot.of(List.of(shown), TimeView.PLAIN));
            Summary.sheets(shown).forEach(report::sheet);
        }
        return report;
    }

    /** Those of the first scenario that runs the model. */
    private static Labels labels(Model model, List<ScenarioResult> scenarios) {
        return scenarios.stream()
                .filter(result -> result.getModel().equals(model))
                .findFirst()
                .map(result -> Labels.of(result.simulation().scenario()))
                .orElseGet(() -> Labels.of(model));
    }
}
