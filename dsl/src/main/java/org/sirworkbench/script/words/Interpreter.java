package org.sirworkbench.script.words;

import groovy.lang.MissingPropertyException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.script.Args;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.script.Words;
import org.sirworkbench.script.results.Catalogue;
import org.sirworkbench.script.results.Result;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.ScriptBase;
import org.sirworkbench.syntax.support.WordUse;
import org.sirworkbench.syntax.transform.CompiledScript;
import org.sirworkbench.syntax.transform.ScriptCache;
import org.sirworkbench.syntax.transform.ScriptCompiler;
import org.sirworkbench.table.Table;
import org.sirworkbench.typeset.Equations;

/** Runs scripts in a session, or a series of them in the console, and gives each word its meaning. */
public final class Interpreter extends Session {
    private static final int DEEPEST_INCLUDE = 20;

    final Catalogue catalogue = new Catalogue(this);

    private final Words words = new Words();
    private final ReportWords reports = new ReportWords(this);
    private final ExploreWords explorers = new ExploreWords(this);
    private Diagnostics checked = new Diagnostics();
    private boolean skipped;
    private int depth;

    public Interpreter(Options options, Output shown) {
        super(options, shown);
        output = options.report().isPresent() ? reports.keeping(shown) : shown;
        new ModelWords(this).addTo(words);
        new ScenarioWords(this).addTo(words);
        new InterventionWords(this).addTo(words);
        new OutputWords(this).addTo(words);
        new BatchWords(this).addTo(words);
        new DataWords(this).addTo(words);
        new FitWords(this).addTo(words);
        new ForecastWords(this).addTo(words);
        explorers.addTo(words);
        reports.addTo(words);
        StructureWord.addTo(words, this);
        words.action(
                "include",
                "include 'models.sir'",
                args -> include(args.options().count(1, 1)));
    }

    /** Runs a script file. */
    public Object run(Path file) {
        return run(Source.read(file), file);
    }

    /**
     * Runs a script and returns its last value. Every fault is thrown as a {@link SirException}.
     *
     * @param file where it is, or would be if it were saved: its input paths are relative to that
     */
    public Object run(Source source, Path file) {
        try {
            asked = false;
            checked = new Diagnostics();
            reports.discard();
            Object last = execute(source, file);
            catalogue.checkModels(checked);
            checked.throwErrors();
            return last;
        } catch (Throwable failure) {
            throw explained(failure);
        } finally {
            catalogue.warnOfUnreached();
        }
    }

    /** Does what the end of a script calls for: one that asked for nothing gets a summary and a plot. */
    public void finish(boolean resultWanted) {
        catalogue.requireSettingsUsed(true);
        if (resultWanted && !asked && !options.checking() && options.report().isEmpty()) {
            new OutputWords(this).byDefault(catalogue.scenariosOrDefault());
        }
        catalogue.warnOfUnreached();
        reports.writeAll();
    }

    /**
     * Runs a script for its sliders alone: its other pictures, tables and files are left out.
     *
     * @param page where to write the explorer; empty to open its window
     */
    public void explore(Source source, Path file, Optional<Path> page) {
        explorers.exploreOnly(
                () -> {
                    run(source, file);
                    reports.discard();
                },
                page);
    }

    /** Shows a script's last value as the output word for it would. Returns false for a value that has none. */
    public boolean show(Object value) {
        if (value instanceof Model model) {
            output.picture(new Equations(model), this);
        } else if (value instanceof Result result) {
            result.sheets().forEach(output::sheet);
        }
        return value instanceof Model || value instanceof Result;
    }

    /** The rows of all scenarios, as the word {@code csv} gives them. */
    public Table table() {
        return OutputWords.table(List.copyOf(catalogue.requireScenarios()));
    }

    /** Lets the scripts' classes be unloaded once nothing on screen uses them. */
    public void release() {
        scripts.forEach(CompiledScript::release);
    }

    /** The scenarios defined so far, in order. */
    public List<Scenario> scenarios() {
        return catalogue.scenarios.stream()
                .map(result -> result.simulation.scenario())
                .toList();
    }

    @Override
    public Set<String> words() {
        return Collections.unmodifiableSet(words.all.keySet());
    }

    /** The example that a word is registered with. */
    public String usage(String word) {
        return words.all.get(word).usage();
    }

    @Override
    public Object say(WordUse use) {
        Words.Word word = words.all.get(use.word());
        Span outer = saying;
        saying = use.at();
        try {
            return guards.product(() -> word.meaning().apply(new Args(use, word.usage())));
        } catch (SirException e) {
            List<Diagnostic> placed =
                    e.diagnostics().stream().map(fault -> fault.orAt(use.at())).toList();
            throw placed.equals(e.diagnostics()) ? e : new SirException(placed);
        } finally {
            saying = outer;
        }
    }

    @Override
    public void failed(Throwable thrown) {
        Throwable failure = Failures.unwrapped(thrown);
        if (!(failure instanceof Unsolved) && !(skipped && failure instanceof MissingPropertyException)) {
            Failures.explain(failure, this).forEach(checked::add);
        }
        skipped = true;
    }

    @Override
    public void ask() {
        catalogue.requireSettingsUsed(false);
        super.ask();
    }

    private Object execute(Source source, Path file) {
        ScriptCompiler.Mode mode = options.checking()
                ? ScriptCompiler.Mode.CHECK
                : scripts.isEmpty() ? ScriptCompiler.Mode.RUN : ScriptCompiler.Mode.CONTINUE;
        ScriptBase script = ScriptCache.compile(source, "SirScript" + scripts.size(), words(), mode)
                .instantiate(binding, this);
        scripts.add(script);
        files.script(script, file);
        return guards.script(script::run);
    }

    private void include(Args args) {
        Path file = files.input(args.said.script(), args.path(args.get(0)));
        if (depth >= DEEPEST_INCLUDE) {
            throw new SirException(
                    Code.LIMIT,
                    "scripts include one another more than " + DEEPEST_INCLUDE + " deep, which is the limit",
                    "check whether " + file.getFileName() + " includes itself");
        }
        depth++;
        try {
            execute(Source.read(file), file);
        } finally {
            depth--;
        }
    }

    private RuntimeException explained(Throwable thrown) {
        Throwable failure = Failures.unwrapped(thrown);
        if (failure instanceof CancellationException || failure instanceof InterruptedException) {
            return new CancellationException(failure.getMessage());
        }
        Diagnostics all = new Diagnostics();
        (failure instanceof Unsolved ? List.<Diagnostic>of() : Failures.explain(failure, this)).forEach(all::add);
        catalogue.checkModels(all);
        SirException explained = new SirException(all.errors());
        explained.initCause(failure);
        return explained;
    }
}
