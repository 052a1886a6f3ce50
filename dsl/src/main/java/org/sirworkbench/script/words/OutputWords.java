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
import org.sirworkbench.chart.Montage;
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
import org.sirworkbench.script.Block;
import org.sirworkbench.script.ChartOptions;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.PictureOptions;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Catalogue;
import org.sirworkbench.script.results.ForecastResult;
import org.sirworkbench.script.results.GroupsResult;
import org.sirworkbench.script.results.Result;
import org.sirworkbench.script.results.RunPlots;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.results.SweepResult;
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

    /** A panels block, which gathers the pictures that its words make. */
    private static final class PanelsBlock extends Block {
        final List<Picture> pictures = new ArrayList<>();
    }

    OutputWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.action("plot", "plot base, lockdown, show: ['I'], log: true", this::plot);
        words.action("phase", "phase base, x: 'S', y: 'I'", this::phase);
        words.action("panels", "panels(columns: 2, to: 'figure.pdf') { plot base; phase base }", this::panels);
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
                        typeset(args).stream().<Picture>map(Equations::new).toList()));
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
        List<Model> models = typeset(args);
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

    /** The models of a word that typesets them. */
    private List<Model> typeset(Args args) {
        PictureOptions.refuse(args, ChartOptions.NAMES, "it is for charts");
        allow(args, List.of());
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

    /** Checks the options of a word that makes a picture: its own, and those of its file and size. */
    private PictureOptions allow(Args args, List<String> own) {
        args.options(Stream.of(own, List.of("to"), PictureOptions.NAMES)
                .flatMap(List::stream)
                .distinct()
                .toList());
        if (session.current(PanelsBlock.class).isPresent()) {
            PictureOptions.refuse(
                    args,
                    Stream.concat(Stream.of("to"), PictureOptions.NAMES.stream())
                            .toList(),
                    "inside panels, the whole figure has one file and size");
        }
        return new PictureOptions(args);
    }

    private ChartOptions chartOptions(Args args, Stream<String> own) {
        ChartOptions.refuseXlim(args);
        allow(
                args,
                Stream.of(own, STYLE.stream(), ChartOptions.NAMES.stream())
                        .flatMap(names -> names)
                        .toList());
        return new ChartOptions(args, session);
    }

    private void phase(Args args) {
        PictureOptions.refuse(args, List.of("stacked"), "paths in a plane do not add up");
        ChartOptions options = chartOptions(args, Stream.of("x", "y", "time"));
        show(args, options.apply(List.of(RunPlots.phase(runs(args), args, style(args)))));
    }

    private void panels(Args args) {
        if (session.current(PanelsBlock.class).isPresent()) {
            throw new SirException(
                    Code.MISPLACED, "panels cannot be inside panels", "put all the pictures in one, and set columns:");
        }
        allow(args.count(0, 0), List.of("columns", "title", "legend", "scales"));
        ChartOptions options = new ChartOptions(args, session);
        int columns = args.count("columns", 2);
        if (columns < 1) {
            throw args.wrong(args.required("columns"), "1 or more");
        }
        List<Picture> pictures = session.within(new PanelsBlock(), args.requiredBlock()).pictures;
        session.ask();
        if (pictures.isEmpty() || pictures.size() > Montage.MOST) {
            throw args.misuse(
                    args.at(),
                    "'panels' takes from 1 to " + Montage.MOST + " pictures, and this block makes " + pictures.size());
        }
        options.placeLegends(pictures);
        show(
                args,
                List.of(new Montage(
                        args.text("title").orElse(""),
                        pictures,
                        Math.min(columns, pictures.size()),
                        options.isShared())));
    }

    private void plot(Args args) {
        if (args.positional().size() == 1 && args.get(0).value() instanceof GroupsResult groups) {
            ChartOptions options = chartOptions(args, Stream.empty());
            show(args, options.apply(List.of(RunPlots.of(groups, session).styled(style(args)))));
            return;
        }
        List<Result> results = results(args);
        boolean tables = results.stream().allMatch(TableResult.class::isInstance);
        ChartOptions options = chartOptions(
                args,
                Stream.concat(
                        results.stream().flatMap(result -> result.plotOptions().stream()),
                        Stream.of("kind").filter(any -> tables)));
        if (tables && args.option("kind").isPresent() && !ChartOptions.isBars(args)) {
            throw args.wrong(args.required("kind"), "'bars'");
        }
        if (args.flag("stacked")
                && (results.size() > 1
                        || results.get(0) instanceof SweepResult
                        || !(tables || results.get(0) instanceof RunResult))) {
            PictureOptions.refuse(
                    args,
                    List.of("stacked"),
                    "only the series of one run or one table add up, and alternatives do not");
        }
        Style style = style(args);
        List<RunResult> runs = results.stream()
                .filter(RunResult.class::isInstance)
                .map(RunResult.class::cast)
                .toList();
        List<Picture> pictures = new ArrayList<>(runs.isEmpty() ? List.of() : List.of(RunPlots.of(runs, args, style)));
        results.stream()
                .filter(result -> !(result instanceof RunResult))
                .forEach(result -> pictures.addAll(result.pictures(args, style)));
        show(args, options.apply(pictures));
    }

    private void csv(Args args) {
        boolean hub = ForecastResult.HUB_OPTIONS.stream()
                .anyMatch(name -> args.option(name).isPresent());
        List<Result> named =
                results(args.options(Stream.concat(Stream.of("to", "runs", "show"), ForecastResult.HUB_OPTIONS.stream())
                        .toList()));
        session.ask();
        List<Result> results = named.stream()
                .map(result -> args.flag("runs") ? everyRun(args, result) : result)
                .map(result -> hub ? ForecastResult.forHub(args, result) : result)
                .toList();
        if (args.flag("runs") || !named.stream().allMatch(RunResult.class::isInstance)) {
            PictureOptions.refuse(args, List.of("show"), "it chooses among the series of scenarios");
        }
        Table table = args.option("show").isPresent() ? RunPlots.table(runs(args), args.names("show")) : table(results);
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
        Optional<PanelsBlock> figure = session.current(PanelsBlock.class);
        if (figure.isPresent()) {
            figure.get().pictures.addAll(pictures);
            return;
        }
        Optional<Path> to = args.option("to").map(args::path);
        PictureOptions options = new PictureOptions(args);
        for (int i = 0; i < pictures.size(); i++) {
            Picture picture = options.sized(pictures.get(i));
            options.missingLetters(picture).ifPresent(session::warn);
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
