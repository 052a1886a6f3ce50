package org.sirworkbench.console;

import groovy.console.ui.Console;
import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import java.io.File;
import java.nio.file.Path;
import java.util.EventObject;
import java.util.List;
import java.util.concurrent.CancellationException;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.filechooser.FileNameExtensionFilter;
import javax.swing.text.Element;
import org.codehaus.groovy.runtime.FormatHelper;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.model.Model;
import org.sirworkbench.script.Options;
import org.sirworkbench.script.Product;
import org.sirworkbench.script.results.ScenarioResult;
import org.sirworkbench.script.words.Interpreter;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.syntax.support.Failures;
import org.sirworkbench.window.Desktop;

/**
 * GroovyConsole, running .sir scripts through the same {@link Interpreter} as the command line. Make it on the event
 * thread.
 */
public final class SirConsole extends Console {
    private static final String UNSAVED = "untitled.sir";

    private final ConsoleOutput output = new ConsoleOutput(this);
    /** Where the text came from, which its paths are relative to. An example has a place but is not saved there. */
    private Path origin = Path.of(UNSAVED);

    private Interpreter session;
    /** The selection that is about to run; null for the whole script. */
    private volatile Selection selection;

    private record Selection(String before, String text) {}

    public SirConsole() {
        super(SirConsole.class.getClassLoader(), new Binding());
        setShowScriptInOutput(false);
        setMaxOutputChars(Integer.MAX_VALUE);
        run();
        ConsoleFrame.arrange(this);
        showText(Product.starter(), origin);
    }

    /** Replaces the text with one that has not been saved, after asking about any edits. */
    public void openText(String text, Path from) {
        if (askToSaveFile()) {
            showText(text, from);
        }
    }

    public JFrame window() {
        return (JFrame) getFrame();
    }

    /** Groovy's console calls this to make its shell; ours hands the text to a session. */
    @Override
    public void newScript(ClassLoader parent, Binding binding) {
        super.newScript(parent, binding);
        session = null;
        setShell(new GroovyShell(parent, binding) {
            @Override
            public Object run(String text, String name, List<String> arguments) {
                return execute(text);
            }
        });
    }

    @Override
    public void runScript(EventObject event) {
        if (!getScriptRunning()) {
            selection = null;
            output.clear();
        }
        super.runScript(event);
    }

    @Override
    public void runSelectedScript(EventObject event) {
        if (!getScriptRunning()) {
            // Groovy's own text for a selection has every earlier line that starts with the letters "import".
            String text = getInputArea().getText().replace("\r\n", "\n");
            int start = getInputArea().getSelectionStart();
            int end = getInputArea().getSelectionEnd();
            selection = start == end ? null : new Selection(text.substring(0, start), text.substring(start, end));
        }
        super.runSelectedScript(event);
    }

    @Override
    public Object finishNormal(Object result, Long elapsedMillis) {
        return null;
    }

    @Override
    public void loadScriptFile(File file) {
        Desktop.attempt(window(), () -> {
            showText(Source.read(file.toPath()).text(), file.toPath());
            setScriptFile(file);
            setCurrentFileChooserDir(file.getAbsoluteFile().getParentFile());
            updateTitle();
        });
    }

    @Override
    public void fileNewFile(EventObject event) {
        openText("", Path.of(UNSAVED));
    }

    @Override
    public boolean fileSave(EventObject event) {
        return getScriptFile() instanceof File file ? save(file.toPath()) : fileSaveAs(event);
    }

    @Override
    public boolean fileSaveAs(EventObject event) {
        return Desktop.askWhereToSave(
                        window(), String.valueOf(origin.getFileName()).replaceFirst("\\.sir$", ""), "sir")
                .map(this::save)
                .orElse(false);
    }

    @Override
    public Object selectFilename(Object purpose) {
        JFileChooser chooser = new JFileChooser(getCurrentFileChooserDir());
        chooser.setFileFilter(new FileNameExtensionFilter("SIR scripts", "sir"));
        return chooser.showOpenDialog(window()) == JFileChooser.APPROVE_OPTION ? chooser.getSelectedFile() : null;
    }

    @Override
    public void updateTitle() {
        // Groovy's constructor comes here before our fields are set.
        if (origin != null && getFrame() != null) {
            window().setTitle(origin.getFileName() + (getDirty() ? " *" : "") + " - " + Product.NAME);
        }
    }

    /** Selects a line of the editor, if the place is in the script that it holds. */
    void goTo(Span place) {
        if (holds(place)) {
            Element line = getRootElement()
                    .getElement(Math.min(place.line(), getRootElement().getElementCount()) - 1);
            getInputArea().requestFocusInWindow();
            getInputArea().select(line.getStartOffset(), line.getEndOffset() - 1);
        }
    }

    boolean holds(Span place) {
        return place.line() > 0 && place.file().equals(String.valueOf(origin.getFileName()));
    }

    private void showText(String text, Path from) {
        origin = from;
        session = null;
        setScriptFile(null);
        getInputArea().setText(text);
        getInputArea().setCaretPosition(0);
        // Undo must not bring back another file's text.

        ConsoleFrame.forgetEdits(this);
        setDirty(false);
    }

    private boolean save(Path file) {
        return Desktop.attempt(window(), () -> {
            WholeFile.write(file, getInputArea().getText());
            origin = file;
            setScriptFile(file.toFile());
            setDirty(false);
        });
    }

    /** A whole script starts afresh, as on the command line; a selection goes on from what has run. */
    private Object execute(String text) {
        Selection part = selection;
        boolean whole = part == null;
        if (whole || session == null) {
            Path folder = getScriptFile() == null
                    ? Path.of("")
                    : origin.toAbsolutePath().getParent();
            session = new Interpreter(Options.in(folder), output);
        }
        Interpreter running = session;
        long began = System.nanoTime();
        String outcome = "Done";
        try {
            String name = String.valueOf(origin.getFileName());
            Object last = running.run(
                    whole ? new Source(name, text) : Source.selection(name, part.before(), part.text()), origin);
            boolean byDefault = whole && !running.hasAsked() && !(last instanceof Model);
            running.finish(byDefault);
            if (!(byDefault && last instanceof ScenarioResult) && !running.show(last) && last != null) {
                output.print(FormatHelper.toString(last) + "\n");
            }
        } catch (CancellationException stopped) {
            outcome = "Interrupted";
            output.notice("Interrupted.");
        } catch (RuntimeException | VirtualMachineError failure) {
            outcome = "Stopped by an error";
            Failures.explain(failure, running).forEach(output::warn);
        }
        running.release();
        output.ended(outcome + " after " + Numbers.rounded((System.nanoTime() - began) / 1e9, 2) + " s.", whole);
        return null;
    }
}
