package org.sirworkbench.script.words;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.PictureFiles;
import org.sirworkbench.report.Comparison;
import org.sirworkbench.report.Parameters;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Catalogue;
import org.sirworkbench.script.results.ForecastResult;
import org.sirworkbench.script.results.Result;
import org.sirworkbench.script.results.RunPlots;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.results.TableResult;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.syntax.support.WordUse.Argument;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Stacking;
import org.sirworkbench.table.Table;
import org.sirworkbench.typeset.Diagram;
import org.sirworkbench.typeset.Equations;

/** The words that show results. Each takes {@code to: 'file'}; without it, the session's {@link Output} decides. */
final class OutputWords {
    private static final List<String> STYLE = List.of("to", "title", "xlabel", "ylabel", "legendTitle", "log");

    private final Interpreter session;

    OutputWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.action("plot", "plot base, lockdown, show: ['I'], log: true", this::plot);
        words.action(
                "phase",
                "phase base, x: 'S', y: 'I'",
                args -> show(
                        args, List.of(RunPlots.phase(runs(args.options(with("x", "y", "time"))), args, style(args)))));
        words.action("csv", "csv base, to: 'base.csv'", this::csv);
        words.action(
                "summary",
                "summary base",
                args -> sheets(
                        args,
                        results(args.options("to")).stream()
                                .flatMap(result -> result.sheets().stream())
                                .toList()));
        words.action("parameters", "parameters base, lockdown", this::parameters);
        words.action("diagram", "diagram seir", this::diagram);
        words.action("compare", "compare base, lockdown", this::compare);
        words.action(
                "equations",
                "equations seir",
                args -> show(
                        args,
                        models(args.options("to")).stream()
                                .<Picture>map(Equations::new)
                                .toList()));
    }

    /** What a script that asks for nothing gets. */
    void byDefault(List<ScenarioResult> scenarios) {
        if (scenarios.isEmpty()) {
            return;
        }
        Args none = new Args(new WordUse("plot", Span.NONE, session.scripts().get(0), List.of(), List.of()), "");
        scenarios.forEach(scenario -> scenario.sheets().forEach(session.output()::sheet));
        together(scenarios).forEach(group -> show(none, List.of(RunPlots.of(List.copyOf(group), none, Style.PLAIN))));
    }

    /** Sorts scenarios into those that can share a chart. */
    static Collection<List<ScenarioResult>> together(List<ScenarioResult> scenarios) {
        return scenarios.stream()
                .collect(Collectors.groupingBy(
                        result -> List.of(
                                result.getModel().toString(),
                                result.simulation().scenario().calendar()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    static Table table(List<? extends Result> results) {
        return Stacking.of(
                Catalogue.distinct(results.stream().map(Result::title).toList()),
                results.stream().map(Result::rows).toList());
    }

    static List<String> with(String... more) {
        return Stream.concat(Stream.of(more), STYLE.stream()).toList();
    }

    static Style style(Args args) {
        String log = args.option("log")
                .filter(option -> option.value() instanceof CharSequence)
                .map(args::text)
                .orElseGet(() -> args.flag("log") ? "y" : "");
        if (!List.of("", "x", "y", "xy").contains(log)) {
            throw args.wrong(args.required("log"), "true, 'x', 'y' or 'xy'");
        }
        return new Style(
                args.text("title"),
                args.text("xlabel"),
                args.text("ylabel"),
                args.text("legendTitle"),
                log.contains("x"),
                log.contains("y"));
    }

    /** What the word names; with nothing named, every scenario so far. */
    private List<Result> results(Args args) {
        List<Result> named = args.positional().stream()
                .flatMap(argument -> args.each(argument).stream())
                .map(argument -> result(args, argument))
                .toList();
        if (named.isEmpty() && !args.positional().isEmpty()) {
            throw args.misuse(args.get(0).at(), "this list is empty");
        }
        return named.isEmpty() ? List.copyOf(session.catalogue.requireScenarios()) : named;
    }

    private Result result(Args args, Argument argument) {
        if (argument.value() instanceof Result result) {
            return result;
        } else if (argument.value() instanceof Model
                || (argument.value() instanceof CharSequence name && name.length() > 1)) {
            return session.catalogue.ofModel(ModelWords.modelOf(args, argument));
        }
        throw args.wrong(argument, "a scenario or another result");
    }

    List<RunResult> runs(Args args) {
        List<Result> results = results(args);
        if (!results.stream().allMatch(RunResult.class::isInstance)) {
            throw args.misuse(args.at(), "'" + args.said.word() + "' is for scenarios");
        }
        return results.stream().map(RunResult.class::cast).toList();
    }

    private void diagram(Args args) {
        List<Model> models = models(args.options("to"));
        List<Object> given = args.positional().stream()
                .flatMap(argument -> args.each(argument).stream())
                .map(argument -> argument.value())
                .toList();
        List<Picture> diagrams = new ArrayList<>();
        for (Model model : models) {
            boolean ofScenario = !given.isEmpty() && given.get(diagrams.size()) instanceof ScenarioResult;
            diagrams.add(new Diagram(
                    model,
                    ofScenario
                            ? Labels.of(((ScenarioResult) given.get(diagrams.size()))
                                    .simulation()
                                    .scenario())
                            : Labels.of(model)));
        }
        show(args, diagrams);
    }

    private List<Model> models(Args args) {
        List<Model> models = args.positional().stream()
                .flatMap(argument -> args.each(argument).stream())
                .map(argument -> ModelWords.modelOf(args, argument).checked())
                .toList();
        List<Model> chosen = models.isEmpty()
                ? List.of(session.catalogue
                        .lastModel()
                        .orElseGet(() ->
                                session.catalogue.requireScenarios().get(0).getModel())
                        .checked())
                : models;
        session.ask();
        return chosen;
    }

    private void plot(Args args) {
        List<Result> results = results(args);
        args.options(with(results.stream()
                .flatMap(result -> result.plotOptions().stream())
                .distinct()
                .toArray(String[]::new)));
        args.option("to").map(args::path).ifPresent(PictureFiles::checkName);
        Style style = style(args);
        List<RunResult> runs = results.stream()
                .filter(RunResult.class::isInstance)
                .map(RunResult.class::cast)
                .toList();
        List<Picture> pictures = new ArrayList<>(runs.isEmpty() ? List.of() : List.of(RunPlots.of(runs, args, style)));
        results.stream()
                .filter(result -> !(result instanceof RunResult))
                .forEach(result -> pictures.addAll(result.pictures(args, style)));
        show(args, pictures);
    }

    private void csv(Args args) {
        boolean hub = ForecastResult.HUB_OPTIONS.stream()
                .anyMatch(name -> args.option(name).isPresent());
        List<Result> named =
                results(args.options(Stream.concat(Stream.of("to", "runs"), ForecastResult.HUB_OPTIONS.stream())
                        .toList()));
        session.ask();
        List<Result> results = named.stream()
                .map(result -> args.flag("runs") ? everyRun(args, result) : result)
                .map(result -> hub ? ForecastResult.forHub(args, result) : result)
                .toList();
        Table table = table(results);
        args.option("to")
                .map(args::path)
                .ifPresentOrElse(
                        path -> session.save(path, file -> Csv.write(table, file)),
                        () -> session.output().table(results.get(0).title(), table));
    }

    private Result everyRun(Args args, Result result) {
        if (!(result instanceof ScenarioResult scenario)) {
            throw args.misuse(args.required("runs").at(), "runs: is for stochastic scenarios");
        }
        return new TableResult(
                session, result.title(), scenario.requireEnsemble().table());
    }

    private void parameters(Args args) {
        List<RunResult> runs = runs(args.options("to"));
        sheets(
                args,
                List.of(Parameters.of(
                        runs.stream().map(run -> run.simulation().inputs()).toList(),
                        Catalogue.distinct(runs.stream().map(Result::title).toList()))));
    }

    private void compare(Args args) {
        List<RunResult> runs = runs(args.options("to"));
        if (runs.size() < 2) {
            throw args.misuse(args.at(), "'compare' needs two scenarios or more");
        }
        sheets(args, List.of(RunPlots.asked(runs, () -> Comparison.of(RunPlots.shown(runs)))));
    }

    /** Further pictures of one word go beside the first, as name-2.png and so on. */
    void show(Args args, List<Picture> pictures) {
        session.ask();
        Optional<Path> to = args.option("to").map(args::path);
        for (int i = 0; i < pictures.size(); i++) {
            Picture picture = pictures.get(i);
            String suffix = i == 0 ? "" : "-" + (i + 1);
            to.ifPresentOrElse(
                    path -> session.save(
                            Path.of(path.toString().replaceFirst("(\\.\\w+)$", suffix + "$1")),
                            file -> PictureFiles.save(picture, file)),
                    () -> session.output().picture(picture, session));
        }
    }

    void sheets(Args args, List<Sheet> sheets) {
        session.ask();
        Optional<Path> to = args.option("to").map(args::path);
        if (to.isEmpty()) {
            sheets.forEach(session.output()::sheet);
        } else if (to.get().toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            session.save(
                    to.get(),
                    file -> Csv.write(
                            Stacking.of(
                                    sheets.stream().map(Sheet::title).toList(),
                                    sheets.stream()
                                            .map(sheet -> sheet.exact().get())
                                            .toList()),
                            file));
        } else if (to.get().toString().toLowerCase(Locale.ROOT).endsWith(".txt")) {
            session.save(
                    to.get(),
                    file -> WholeFile.write(
                            file, sheets.stream().map(Sheet::text).collect(Collectors.joining("\n"))));
        } else {
            throw new SirException(
                    Code.FILE,
                    args.required("to").at(),
                    "a summary is saved as .csv or .txt",
                    "end the name in one of those; for a page, use report");
        }
    }
}
