package org.sirworkbench.script;

import groovy.lang.Binding;
import groovy.lang.Closure;
import groovy.lang.MissingPropertyException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.sirworkbench.chart.Picture;
import org.sirworkbench.chart.PictureFiles;
import org.sirworkbench.chart.Shown;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.syntax.Failures;
import org.sirworkbench.syntax.ScriptBase;
import org.sirworkbench.syntax.ScriptCompiler;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.Utterance;
import org.sirworkbench.syntax.Vocabulary;
import org.sirworkbench.table.Table;

/**
 * One run of a script with all that it includes, or a series of runs in the console: its variables, models and
 * scenarios.
 */
public final class Session implements Vocabulary {
    private static final int DEEPEST_INCLUDE = 20;

    final Options options;
    final Catalogue catalogue = new Catalogue(this);
    final FileAccess files;

    private final Words words = new Words();
    private final Binding binding = new Binding();
    private final List<ScriptBase> scripts = new ArrayList<>();
    private final Deque<Block> blocks = new ArrayDeque<>();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();
    private final Diagnostics checked = new Diagnostics();
    private Output output;
    private Span saying = Span.NONE;
    private boolean asked;
    private boolean skipped;
    private int depth;

    /** Ends a statement that needs a result while the script is only being checked. */
    private static final class Unsolved extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public Session(Options options, Output output) {
        this.options = options;
        this.output = output;
        files = new FileAccess(options.out());
        binding.setVariable("args", options.arguments().toArray(new String[0]));
        new ModelWords(this).addTo(words);
        new ScenarioWords(this).addTo(words);
        new InterventionWords(this).addTo(words);
        new OutputWords(this).addTo(words);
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
            Object last = execute(source, file);
            catalogue.checkModels(checked);
            checked.throwErrors();
            return last;
        } catch (Throwable failure) {
            throw explained(failure);
        }
    }

    /** Does what the end of a script calls for: one that asked for nothing gets a summary and a plot. */
    public void finish(boolean resultWanted) {
        catalogue.requireSettingsUsed(true);
        if (resultWanted && !asked && !options.checking()) {
            new OutputWords(this).byDefault(catalogue.scenariosOrDefault());
        }
    }

    /** The scenarios so far; for a script that has only a complete model, that model's own. */
    public List<Shown> scenarios() {
        return RunPlots.shown(List.copyOf(catalogue.scenariosOrDefault()));
    }

    /** The rows of all scenarios, as the word {@code csv} gives them. */
    public Table table() {
        return OutputWords.table(List.copyOf(catalogue.requireScenarios()));
    }

    /** Writes a file on the script's behalf, unless that would destroy the script or its data. */
    public void save(Path path, Consumer<Path> writer) {
        Path file = files.output(path);
        writer.accept(file);
        output.notice("Saved " + file);
    }

    /** Saves a picture under the next name that this session has not used. */
    public void savePicture(Picture picture) {
        save(files.nextPictureName(), file -> PictureFiles.save(picture, file));
    }

    /** The value of one of the script's top-level variables. */
    public Optional<Object> variable(String name) {
        return Optional.ofNullable(variables().get(name));
    }

    @Override
    public Set<String> words() {
        return Collections.unmodifiableSet(words.all.keySet());
    }

    @Override
    public Object say(Utterance utterance) {
        Words.Word word = words.all.get(utterance.word());
        Span outer = saying;
        saying = utterance.at();
        try {
            return word.meaning().apply(new Args(utterance, word.usage()));
        } catch (SirException e) {
            List<Diagnostic> placed = e.diagnostics().stream()
                    .map(fault -> fault.orAt(utterance.at()))
                    .toList();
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
    public void print(String text) {
        if (!options.checking()) {
            output.print(text);
        }
    }

    @Override
    public List<ScriptBase> scripts() {
        return Collections.unmodifiableList(scripts);
    }

    Output output() {
        return output;
    }

    Map<?, ?> variables() {
        return binding.getVariables();
    }

    /** Runs something with its output going elsewhere. */
    void redirect(Output other, Runnable work) {
        Output before = output;
        output = other;
        try {
            work.run();
        } finally {
            output = before;
        }
    }

    /** Notes that the script wants a result. If it is only being checked, this ends the statement. */
    void ask() {
        asked = true;
        catalogue.requireSettingsUsed(false);
        if (options.checking()) {
            throw new Unsolved();
        }
    }

    /** Shows a warning, once. */
    void warn(Diagnostic warning) {
        if (warnings.add(warning)) {
            output.warn(
                    warning.at().isKnown()
                            ? warning
                            : warning.orAt(saying.or(Failures.place(new Throwable().getStackTrace(), this, ""))));
        }
    }

    List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    <B extends Block> B within(B block, Closure<?> body) {
        blocks.push(block);
        try {
            body.call();
        } finally {
            blocks.pop();
        }
        return block;
    }

    <B extends Block> Optional<B> current(Class<B> kind) {
        return Optional.ofNullable(blocks.peek()).filter(kind::isInstance).map(kind::cast);
    }

    /** Carries out a word that belongs in one kind of block, keeping its fault for the end of that block. */
    <B extends Block> void in(Class<B> kind, String home, Args args, Consumer<B> work) {
        B block = current(kind)
                .orElseThrow(() -> new SirException(
                        "'" + args.said.word() + "' belongs inside " + home, "move it between the braces of " + home));
        block.attempt(args.at(), () -> work.accept(block));
    }

    private Object execute(Source source, Path file) {
        ScriptCompiler.Mode mode = options.checking()
                ? ScriptCompiler.Mode.CHECK
                : scripts.isEmpty() ? ScriptCompiler.Mode.RUN : ScriptCompiler.Mode.CONTINUE;
        ScriptBase script = ScriptCompiler.compile(source, "SirScript" + scripts.size(), words(), mode)
                .instantiate(binding, this);
        scripts.add(script);
        files.script(script, file);
        return script.run();
    }

    private void include(Args args) {
        Path file = files.input(args.said.script(), args.path(args.get(0)));
        if (depth >= DEEPEST_INCLUDE) {
            throw new SirException(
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
