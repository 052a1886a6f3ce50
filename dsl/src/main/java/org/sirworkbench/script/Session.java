package org.sirworkbench.script;

import groovy.lang.Closure;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.PictureFiles;
import org.sirworkbench.remote.ClusterRunner;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.syntax.support.ScriptBase;
import org.sirworkbench.syntax.support.ScriptVariables;
import org.sirworkbench.syntax.support.Vocabulary;
import org.sirworkbench.work.Progress;
import org.sirworkbench.work.RangeRunner;
import org.sirworkbench.work.ThreadRunner;
import org.sirworkbench.work.Workers;

/** A running script, with all that it includes: its variables, open blocks, files, seeds, warnings and output. */
public abstract class Session implements Vocabulary {

    public final Options options;

    public final FileAccess files;
    public final FunctionGuards guards;
    /** Each seed that has been used, with its use. */
    public final Set<String> seeds = new LinkedHashSet<>();

    /** The place in the palette of each scenario that has been drawn with others, by its name. */
    public final Map<String, Integer> scenarioPlaces = new HashMap<>();

    protected final ScriptVariables binding = new ScriptVariables();
    protected final List<ScriptBase> scripts = new ArrayList<>();
    private final Deque<Block> blocks = new ArrayDeque<>();
    private final Set<Diagnostic> warnings = new LinkedHashSet<>();

    protected Output output;
    protected Span saying = Span.NONE;
    protected boolean asked;
    private boolean quiet;

    /** Ends a statement that needs a result while the script is only being checked. */
    protected static final class Unsolved extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    protected Session(Options options, Output output) {
        this.options = options;
        this.output = output;
        files = new FileAccess(options.out());
        guards = new FunctionGuards(binding, scripts);
        binding.setVariable("args", options.arguments().toArray(new String[0]));
    }

    /** Whether the latest script asked for any result. */
    public boolean hasAsked() {
        return asked;
    }

    /** The scripts and the files that they have read. */
    public Set<Path> inputs() {
        return files.all();
    }

    /** Writes a file on the script's behalf, unless that would destroy the script or its data. */
    public void save(Path path, Consumer<Path> writer) {
        Path file = files.output(path);
        if (quiet) {
            return;
        }
        writer.accept(file);
        if (!WholeFile.isStandardOutput(file)) {
            output.saved(file);
        }
    }

    /** Saves a picture under the next name that this session has not used. */
    public void savePicture(Picture picture) {
        save(files.nextPictureName(), file -> PictureFiles.save(picture, file));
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

    public Output output() {
        return output;
    }

    public Map<?, ?> variables() {
        return binding.getVariables();
    }

    /** Runs something with its output going elsewhere. */
    public void redirect(Output other, Runnable work) {
        Output before = output;
        output = other;
        try {
            work.run();
        } finally {
            output = before;
        }
    }

    /** Runs something without showing its results or saving its files. Its printing and its warnings still show. */
    public void quietly(Runnable work) {
        quiet = true;
        try {
            redirect(new QuietOutput(output), work);
        } finally {
            quiet = false;
        }
    }

    /** Notes that the script wants a result. If it is only being checked, this ends the statement. */
    public void ask() {
        asked = true;

        if (options.checking()) {
            throw new Unsolved();
        }
    }

    /** Works out a result, and passes on the warnings that come with it, placed at {@code at} if they have no place. */
    public <T> T answer(Supplier<T> result, Supplier<List<Diagnostic>> doubts, Span at) {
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

    public Progress progress(String task) {
        return output.progress(task);
    }

    public Workers workers(String task) {
        RangeRunner threads = new ThreadRunner(options.threads());
        return new Workers(
                options.threads(),
                progress(task),
                options.cluster()
                        .<RangeRunner>map(cluster -> new ClusterRunner(cluster, threads, this::warn))
                        .orElse(threads));
    }

    /** The word's {@code seed:}; without one, a seed is chosen and told. */
    public long seed(Args args) {
        return noteSeed(args, args.option("seed").map(args::whole).orElseGet(() -> {
            long seed = ThreadLocalRandom.current().nextLong(1, 1_000_000_000);
            if (!options.checking()) {
                output.aside("'" + args.said.word() + "' on line " + args.at().line()
                        + " has no seed; to repeat this run, add seed: " + seed);
            }
            return seed;
        }));
    }

    public long noteSeed(Args args, long seed) {
        seeds.add(seed + ", for '" + args.said.word() + "' on line " + args.at().line());
        return seed;
    }

    /** Shows a warning, once. */
    public void warn(Diagnostic warning) {
        if (warnings.add(warning)) {
            output.warn(
                    warning.at().isKnown()
                            ? warning
                            : warning.orAt(saying.or(Failures.place(new Throwable().getStackTrace(), this, ""))));
        }
    }

    public List<Diagnostic> warnings() {
        return List.copyOf(warnings);
    }

    public <B extends Block> B within(B block, Closure<?> body) {
        blocks.push(block);
        try {
            guards.script(body::call);
        } finally {
            blocks.pop();
        }
        return block;
    }

    public <B extends Block> Optional<B> current(Class<B> kind) {
        return Optional.ofNullable(blocks.peek()).filter(kind::isInstance).map(kind::cast);
    }

    /** Carries out a word that belongs in one kind of block, keeping its fault for the end of that block. */
    public <B extends Block> void in(Class<B> kind, String home, Args args, Consumer<B> work) {
        B block = current(kind)
                .orElseThrow(() -> new SirException(
                        Code.MISPLACED,
                        "'" + args.said.word() + "' belongs inside " + home,
                        "move it between the braces of " + home));
        block.attempt(args.at(), () -> work.accept(block));
    }
}
