package org.sirworkbench.script.words;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sirworkbench.analysis.Rows;
import org.sirworkbench.analysis.RtSeries;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.explorer.Controls;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.Exploration.Preset;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.model.DataTimes;
import org.sirworkbench.page.Page;
import org.sirworkbench.plot.DataPoints;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.ChartOptions;
import org.sirworkbench.script.PictureOptions;
import org.sirworkbench.script.Product;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Catalogue;
import org.sirworkbench.script.results.DataResult;
import org.sirworkbench.script.results.RunResult;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.table.read.Data;

/** {@code explore}: sliders in a window, in a report, or as a page. */
final class ExploreWords {
    private final Interpreter session;
    /** While not null, what is to be explored is gathered here, and not shown. */
    private List<Offered> gathered;

    /** @param results the scenarios, as the script holds them */
    private record Offered(Exploration offer, List<ScenarioResult> results) {}

    ExploreWords(Interpreter session) {
        this.session = session;
    }

    void addTo(Words words) {
        words.action("explore", "explore base, lockdown, sliders: ['R0'], to: 'app.html'", this::explore);
    }

    /**
     * Runs a script for its explorers alone. One that has none gets one of all its scenarios.
     *
     * @param page where to write the first of them; empty to open them all
     */
    void exploreOnly(Runnable script, Optional<Path> page) {
        page.ifPresent(Page::checkName);
        List<Offered> all = new ArrayList<>();
        gathered = all;
        try {
            session.quietly(script);
        } finally {
            gathered = null;
        }
        if (all.isEmpty()) {
            session.catalogue.requireScenarios();
            all.add(offered(
                    new Args(new WordUse("explore", Span.NONE, session.scripts().get(0), List.of(), List.of()), "")));
        } else if (all.size() > 1 && page.isPresent()) {
            session.output().aside("This script says 'explore' " + all.size() + " times; the page is of the first.");
        }
        all.stream().limit(page.isPresent() ? 1 : all.size()).forEach(offered -> show(offered, page));
    }

    private void explore(Args args) {
        PictureOptions.refuse(
                args,
                Stream.concat(PictureOptions.NAMES.stream(), ChartOptions.NAMES.stream())
                        .toList(),
                "the explorer fits its charts to the window and to the sliders");
        args.options(OutputWords.with("sliders", "text", "data", "columns", "show"));
        Optional<Path> page = args.option("to").map(args::path);
        page.ifPresent(Page::checkName);
        Offered offered = offered(args);
        if (gathered != null) {
            gathered.add(offered);
        } else {
            session.ask();
            show(offered, page);
        }
    }

    private void show(Offered offered, Optional<Path> page) {
        if (page.isPresent()) {
            session.files.output(page.get());
            Page made = new Page(offered.offer());
            String text = made.file(session.output()::aside);
            made.warnings().forEach(session::warn);
            session.save(page.get(), file -> WholeFile.write(file, text));
        } else if (!session.output().explore(offered.offer(), session)) {
            if (!(session.output() instanceof ReportOutput)) {
                session.output()
                        .aside("There is no display for the sliders of 'explore' here, so this is its summary and plot."
                                + " For a web page, add to: 'app.html'.");
            }
            new OutputWords(session).byDefault(offered.results());
        }
    }

    /** With nothing named it offers the script's scenarios or, if there are none, the built-in models. */
    private Offered offered(Args args) {
        boolean library = args.positional().isEmpty()
                && session.catalogue.scenariosOrDefault().isEmpty();
        List<Object> named = args.positional().stream()
                .flatMap(argument -> args.each(argument).stream())
                .map(WordUse.Argument::value)
                .toList();
        List<String> builtIns = library
                ? BuiltIns.names()
                : named.stream()
                                .allMatch(name -> name instanceof CharSequence
                                        && BuiltIns.names().contains(name.toString()))
                        ? named.stream().map(Object::toString).toList()
                        : List.of();
        List<ScenarioResult> results = builtIns.isEmpty()
                ? scenarios(args)
                : builtIns.stream()
                        .flatMap(name -> BuiltIns.presets(name).stream())
                        .map(preset -> session.catalogue.build(preset.model(), preset.derive()))
                        .toList();
        List<Preset> presets = presets(args, results, !builtIns.isEmpty());
        args.option("sliders").ifPresent(sliders -> check(args, sliders, name -> Controls.check(name, presets)));
        args.option("show")
                .ifPresent(show -> check(args, show, name -> {
                    if (presets.stream()
                            .allMatch(
                                    preset -> preset.inputs().flat().find(name).isEmpty())) {
                        RtSeries.requireKnown(presets.get(0).inputs().flat(), name);
                    }
                }));
        Style style = OutputWords.style(args);
        String title = style.title()
                .orElse(
                        library
                                ? "Epidemic models"
                                : builtIns.isEmpty()
                                        ? Spelling.list(presets.stream()
                                                .map(Preset::name)
                                                .toList())
                                        : String.join(", ", builtIns));
        Exploration offer = new Exploration(
                title,
                Markdown.unindented(args.text("text").orElse("")),
                presets,
                builtIns.isEmpty(),
                args.names("sliders"),
                args.names("show"),
                style);
        return new Offered(offer, library ? results.subList(0, 1) : results);
    }

    private List<ScenarioResult> scenarios(Args args) {
        List<RunResult> runs = new OutputWords(session).runs(args);
        if (!runs.stream().allMatch(ScenarioResult.class::isInstance)) {
            throw new SirException(
                    Code.ARGUMENT, "'explore' is for whole scenarios", "name the scenario, not one of its runs");
        }
        return runs.stream().map(ScenarioResult.class::cast).toList();
    }

    private List<Preset> presets(Args args, List<ScenarioResult> results, boolean builtIn) {
        List<String> names =
                Catalogue.distinct(results.stream().map(ScenarioResult::title).toList());
        Optional<Data> data = args.option("data").map(table -> DataResult.of(args, table));
        if (data.isEmpty() && args.option("columns").isPresent()) {
            throw args.misuse(args.required("columns").at(), "columns: goes with data:");
        }
        List<Preset> presets = new ArrayList<>();
        for (ScenarioResult result : results) {
            NamedRun shown = new NamedRun(names.get(presets.size()), result.simulation);
            data.flatMap(table -> DataTimes.disagreement(table, shown.scenario()))
                    .ifPresent(session::warn);
            List<String> drawn = args.names("show").isEmpty() ? Rows.names(shown.scenario()) : args.names("show");
            presets.add(new Preset(
                    shown.name(),
                    builtIn ? Product.explanation(shown.name()) : "",
                    result.simulation.inputs(),
                    data.map(table -> DataPoints.of(shown, drawn, table, args.names("columns")))
                            .orElse(List.of())));
        }
        return presets;
    }

    /** Checks each name of an option, and points any fault at it. */
    private static void check(Args args, WordUse.Argument option, Consumer<String> check) {
        if (args.each(option).isEmpty()) {
            throw args.misuse(option.at(), "this list is empty");
        }
        try {
            args.each(option).forEach(name -> check.accept(args.text(name)));
        } catch (SirException e) {
            throw new SirException(e.diagnostics().stream()
                    .map(fault -> fault.orAt(option.at()))
                    .toList());
        }
    }
}
