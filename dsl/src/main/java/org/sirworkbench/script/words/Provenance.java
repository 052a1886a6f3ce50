package org.sirworkbench.script.words;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.report.Report;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Product;
import org.sirworkbench.script.results.Result;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.ScriptBase;

/**
 * The closing section of a report: all that is needed to make it again. It has no date and no folder, so the same
 * inputs give the same bytes.
 */
final class Provenance {
    private Provenance() {}

    static void addTo(Report report, Interpreter session) {
        report.section("How to reproduce this report");
        List<Source> sources =
                session.scripts().stream().map(ScriptBase::source).toList();
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Product", Product.NAME + " " + Product.version()));
        rows.add(List.of("Command", command(session, name(sources.get(0).name()))));
        session.catalogue.scenarios.stream()
                .collect(Collectors.groupingBy(
                        result -> method(result.simulation().scenario()),
                        LinkedHashMap::new,
                        Collectors.mapping(Result::title, Collectors.toList())))
                .forEach((method, names) -> rows.add(List.of("Solver", method + ", for " + Spelling.list(names))));
        session.seeds.forEach(seed -> rows.add(List.of("Seed", seed)));
        session.files.inputs().forEach((name, checksum) -> rows.add(List.of("Input", name + ", SHA-256 " + checksum)));
        List<String> warnings = session.warnings().stream()
                .map(warning -> (warning.at().isKnown()
                                ? name(warning.at().file())
                                        + (warning.at().line() > 0
                                                ? ", line " + warning.at().line()
                                                : "") + ": "
                                : "")
                        + warning.message())
                .toList();
        (warnings.isEmpty() ? List.of("none") : warnings)
                .forEach(warning -> rows.add(List.of("Warning" + (warnings.isEmpty() ? "s" : ""), warning)));
        report.sheet(Sheet.ofText("This run", List.of(), rows, List.of()));
        // In the console, a script may have run in parts.
        Map<String, String> listings = new LinkedHashMap<>();
        sources.forEach(source -> listings.merge(
                source.name(),
                source.text(),
                (earlier, part) ->
                        earlier.equals(part) ? part : (earlier + "\n" + part).replaceAll("(?m)^\\s*\\n", "")));
        listings.forEach((file, text) -> report.listing(name(file), text));
    }

    private static String name(String file) {
        return file.replaceFirst("(?s).*[/\\\\]", "");
    }

    private static String command(Interpreter session, String script) {
        List<String> words = new ArrayList<>(List.of("sir", "run", script));
        session.options
                .settings()
                .forEach((name, value) -> words.addAll(List.of("--set", name + "=" + Numbers.exact(value))));
        session.options
                .report()
                .ifPresent(path -> words.addAll(
                        List.of("--report", "report" + name(path.toString()).replaceFirst(".*\\.", "."))));
        if (!session.options.arguments().isEmpty()) {
            words.add("--");
            words.addAll(session.options.arguments());
        }
        return words.stream()
                .map(word -> word.matches("[\\p{L}\\d_./=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }

    private static String method(Scenario scenario) {
        return scenario.chance()
                .map(chance -> chance.runs() + " stochastic runs, " + chance.method()
                        + (chance.isExact() ? "" : ", dt " + Numbers.exact(chance.dt())))
                .orElseGet(() -> scenario.solver().describe());
    }
}
