package org.sirworkbench.script;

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
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sirworkbench.batch.Workers;
import org.sirworkbench.chart.Equations;
import org.sirworkbench.chart.Picture;
import org.sirworkbench.chart.PictureFiles;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.Progress;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.syntax.CompiledScript;
import org.sirworkbench.syntax.Failures;
import org.sirworkbench.syntax.ScriptBase;
import org.sirworkbench.syntax.ScriptCache;
import org.sirworkbench.syntax.ScriptCompiler;
import org.sirworkbench.syntax.ScriptVariables;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.Utterance;
import org.sirworkbench.syntax.Vocabulary;
import org.sirworkbench.table.Table;
import org.sirworkbench.table.WholeFile;

/**
 * One run of a script with all that it includes, or a series of runs in the console: its variables, models and
 * scenarios.
 */
public final class Session implements Vocabulary {
    private static final int DEEPEST_INCLUDE = 20;

    final Options options;
    final Catalogue catalogue = new Catalogue(this);
    final FileAccess files;
    final FunctionGuards guards;
    /** Each seed that has been used, with its use. */
    final Set<String> seeds = new LinkedHashSet<>();

    private final Words words = new Words();
    private final ReportWords reports = new ReportWords(this);
    private final ScriptVariables binding = new ScriptVariables();
    private final List<ScriptBase> scripts = new ArrayList<>();
    private final Deque<Block> blocks = new ArrayDeque<>();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();
    private final Diagnostics checked = new Diagnostics();
    private Output output;
    private Span saying = Span.NONE;
    private boolean asked;
    private boolean explored;
    private boolean skipped;
    private int depth;

    /** Ends a statement that needs a result while the script is only being checked. */
    private static final class Unsolved extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public Session(Options options, Output output) {
        this.options = options;
        this.output = options.report().isPresent() ? reports.keeping(output) : output;
        files = new FileAccess(options.out());
        guards = new FunctionGuards(binding, scripts);
        binding.setVariable("args", options.arguments().toArray(new String[0]));
        new ModelWords(this).addTo(words);
        new ScenarioWords(this).addTo(words);
        new InterventionWords(this).addTo(words);
        new OutputWords(this).addTo(words);
        new BatchWords(this).addTo(words);
        new DataWords(this).addTo(words);
        new FitWords(this).addTo(words);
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
            reports.discard();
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
        if (resultWanted && !asked && !options.checking() && options.report().isEmpty()) {
            new OutputWords(this).byDefault(catalogue.scenariosOrDefault());
        }
        reports.writeAll();
    }

    /** Opens the sliders on the script's scenarios, unless it has done so itself. */
    public void explore() {
        if (!explored) {
            new OutputWords(this).explore(List.copyOf(catalogue.requireScenarios()), false, Style.PLAIN);
        }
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

    /** Whether the latest script asked for any result. */
    public boolean hasAsked() {
        return asked;
    }

    /** The scripts and the files that they have read. */
    public Set<Path> inputs() {
        return files.all();
    }

    /** The rows of all scenarios, as the word {@code csv} gives them. */
    public Table table() {
        return OutputWords.table(List.copyOf(catalogue.requireScenarios()));
    }

    /** Writes a file on the script's behalf, unless that would destroy the script or its data. */
    public void save(Path path, Consumer<Path> writer) {
        Path file = files.output(path);
        writer.accept(file);
        if (!WholeFile.isStandardOutput(file)) {
            output.notice("Saved " + file);
        }
    }

    /** Saves a picture under the next name that this session has not used. */
    public void savePicture(Picture picture) {
        save(files.nextPictureName(), file -> PictureFiles.save(picture, file));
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

    @Override
    public Object say(Utterance utterance) {
        Words.Word word = words.all.get(utterance.word());
        explored |= utterance.word().equals("explore");
        Span outer = saying;
        saying = utterance.at();
        try {
            return guards.product(() -> word.meaning().apply(new Args(utterance, word.usage())));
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

    /** Works out a result, and passes on the warnings that come with it, placed at {@code at} if they have no place. */
    <T> T answer(Supplier<T> result, Supplier<List<Diagnostic>> doubts, Span at) {
        ask();
        try {
            return guards.product(result);
        } catch (SirException e) {
            throw at.isKnown()
                            && e.diagnostics().stream()
                                    .anyMatch(fault -> fault.at().isKnown())
                    ? new SirException(e.diagnostics().stream()
                            .map(fault -> fault.orAt(at))
                            .toList())
                    : e;
        } finally {
            doubts.get().forEach(warning -> warn(warning.orAt(at)));
        }
    }

    Progress progress(String task) {
        return output.progress(task);
    }

    Workers workers(String task) {
        return new Workers(options.threads(), progress(task));
    }

    /** The word's {@code seed:}; without one, a seed is chosen and told. */
    long seed(Args args) {
        return noteSeed(args, args.option("seed").map(args::whole).orElseGet(() -> {
            long seed = ThreadLocalRandom.current().nextLong(1, 1_000_000_000);
            if (!options.checking()) {
                output.aside("'" + args.said.word() + "' on line " + args.at().line()
                        + " has no seed; to repeat this run, add seed: " + seed);
            }
            return seed;
        }));
    }

    long noteSeed(Args args, long seed) {
        seeds.add(seed + ", for '" + args.said.word() + "' on line " + args.at().line());
        return seed;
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
            guards.script(body::call);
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
                .orElseThrow(() -> new SirException(Code.MISPLACED, 
                        "'" + args.said.word() + "' belongs inside " + home, "move it between the braces of " + home));
        block.attempt(args.at(), () -> work.accept(block));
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
            throw new SirException(Code.LIMIT, 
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
