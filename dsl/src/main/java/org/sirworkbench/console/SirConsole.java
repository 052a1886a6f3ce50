package org.sirworkbench.console;

import groovy.console.ui.Console;
import groovy.lang.Binding;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EventObject;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import javax.swing.filechooser.FileNameExtensionFilter;
import javax.swing.text.Element;
import org.sirworkbench.console.ScriptRunner.Extent;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.script.Product;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.window.Desktop;

/**
 * GroovyConsole, running .sir scripts through the same interpreter as the command line. Its own editor has to be a
 * JTextPane, so that stays empty and out of sight, and ours takes its place. {@link ConsoleLauncher} opens one.
 */
public final class SirConsole extends Console {
    private static final Path UNSAVED = Path.of("untitled.sir");
    private static final int LONGEST_ECHO = 72;

    final RecentFiles recent = new RecentFiles();
    /** What opens a saved file in its own program, and says whether it could. */
    Predicate<Path> opener = SirConsole::openOnDesktop;

    private final ConsoleOutput output = new ConsoleOutput(this);
    private final ScriptRunner runner = new ScriptRunner(output, this::setBusy);
    /** Where the text came from, which its paths are relative to. An example has a place but is not saved there. */
    private volatile Path origin = UNSAVED;

    private ScriptEditor editor;
    private ConsoleFrame frame;

    SirConsole() {
        super(SirConsole.class.getClassLoader(), new Binding());
        setMaxOutputChars(Integer.MAX_VALUE);
    }

    void open() {
        editor = new ScriptEditor(() -> origin);
        frame = new ConsoleFrame(this);
        run(frame.delegates());
        frame.arrange();
        editor.getDocument().addDocumentListener(new DocumentListener() {
            @Override
            public void insertUpdate(DocumentEvent event) {
                setDirty(true);
            }

            @Override
            public void removeUpdate(DocumentEvent event) {
                setDirty(true);
            }

            @Override
            public void changedUpdate(DocumentEvent event) {}
        });
        showText(Product.starter(), UNSAVED);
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

    ScriptEditor editor() {
        return editor;
    }

    @Override
    public void runScript(EventObject event) {
        String text = editor.getText();
        String name = name();
        submit(() -> new Source(name, text), Extent.WHOLE, "");
    }

    /** With no selection, the whole script. */
    @Override
    public void runSelectedScript(EventObject event) {
        if (editor.getSelectedText() == null) {
            runScript(event);
        } else {
            runPart(
                    new Statements(editor.getText()),
                    editor.getSelectionStart(),
                    editor.getSelectionEnd(),
                    Extent.PART);
        }
    }

    /** Runs the selection, or else the statement at the caret, which moves on to the next. */
    void runStatement() {
        if (editor.getSelectedText() != null) {
            runSelectedScript(null);
            return;
        }
        String text = editor.getText();
        Statements statements = new Statements(text);
        statements.at(editor.getCaretPosition()).ifPresent(piece -> {
            runPart(statements, piece.start(), piece.end(), piece.isSilent() ? Extent.SILENT_PART : Extent.PART);
            int below = text.indexOf('\n', piece.end()) + 1;
            editor.setCaretPosition(
                    below == 0
                            ? text.length()
                            : statements.at(below).map(Statements.Piece::start).orElse(text.length()));
        });
    }

    @Override
    public void doInterrupt(EventObject event) {
        runner.interrupt();
    }

    @Override
    public void clearOutput(EventObject event) {
        output.clear();
    }

    @Override
    public boolean askToSaveFile() {
        int answer = getDirty()
                ? JOptionPane.showConfirmDialog(
                        window(), "Save changes to " + name() + "?", Product.NAME, JOptionPane.YES_NO_CANCEL_OPTION)
                : JOptionPane.NO_OPTION;
        return answer == JOptionPane.NO_OPTION || (answer == JOptionPane.YES_OPTION && fileSave(null));
    }

    @Override
    public Object askToInterruptScript() {
        boolean agreed = !getScriptRunning()
                || JOptionPane.showConfirmDialog(
                                window(), "A script is running. Stop it?", Product.NAME, JOptionPane.OK_CANCEL_OPTION)
                        == JOptionPane.OK_OPTION;
        if (agreed) {
            runner.interrupt();
        }
        return agreed;
    }

    @Override
    public boolean exit(EventObject event) {
        boolean leaves = super.exit(event);
        if (leaves) {
            frame.closeManual();
        }
        return leaves;
    }

    @Override
    public void loadScriptFile(File file) {
        Desktop.attempt(window(), () -> {
            showText(Source.read(file.toPath()).text(), file.toPath());
            isNow(file.toPath());
        });
    }

    @Override
    public void fileNewFile(EventObject event) {
        openText("", UNSAVED);
    }

    @Override
    public boolean fileSave(EventObject event) {
        return getScriptFile() instanceof File file ? save(file.toPath()) : fileSaveAs(event);
    }

    @Override
    public boolean fileSaveAs(EventObject event) {
        return Desktop.askWhereToSave(window(), name().replaceFirst("\\.sir$", ""), "sir")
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
        if (getFrame() != null) {
            window().setTitle(name() + (getDirty() ? " *" : "") + " - " + Product.NAME);
        }
    }

    /** Selects a line of the editor, if the place is in the script that it holds. */
    void goTo(Span place) {
        if (holds(place)) {
            Element lines = editor.getDocument().getDefaultRootElement();
            Element line = lines.getElement(Math.min(place.line(), lines.getElementCount()) - 1);
            editor.requestFocusInWindow();
            editor.select(line.getStartOffset(), line.getEndOffset() - 1);
        }
    }

    boolean holds(Span place) {
        return place.line() > 0 && place.file().equals(name());
    }

    /** A desktop can take seconds to start a program. */
    void launch(Path file) {
        showMessage("Opening " + file);
        Thread thread = new Thread(() -> {
            if (!opener.test(file)) {
                SwingUtilities.invokeLater(() -> showMessage("The desktop could not open " + file));
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    private static boolean openOnDesktop(Path file) {
        try {
            if (java.awt.Desktop.isDesktopSupported()
                    && java.awt.Desktop.getDesktop().isSupported(java.awt.Desktop.Action.OPEN)) {
                java.awt.Desktop.getDesktop().open(file.toFile());
                return true;
            }
            // Java opens files on Linux only where GNOME's libraries are.
            return new ProcessBuilder("xdg-open", file.toString())
                            .inheritIO()
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException | IllegalArgumentException | InterruptedException e) {
            return false;
        }
    }

    private String name() {
        return String.valueOf(origin.getFileName());
    }

    private void runPart(Statements statements, int start, int end, Extent extent) {
        String code = editor.getText().substring(start, end).strip();
        String first = code.lines().findFirst().orElse("");
        String shown = first.substring(0, Math.min(first.length(), LONGEST_ECHO));
        String name = name();
        submit(() -> statements.part(name, start, end), extent, "> " + shown + (shown.equals(code) ? "" : " …"));
    }

    private void submit(Supplier<Source> source, Extent extent, String echo) {
        Path out =
                getScriptFile() == null ? Path.of("") : origin.toAbsolutePath().getParent();
        runner.submit(new ScriptRunner.Order(source, extent, origin, out, echo));
    }

    private void setBusy(boolean busy) {
        setScriptRunning(busy);
        getInterruptAction().setEnabled(busy);
        if (busy) {
            showMessage("Running. Esc stops it.");
        }
    }

    private void showText(String text, Path from) {
        origin = from;
        setScriptFile(null);
        runner.forget();
        editor.setText(text);
        editor.setCaretPosition(0);
        // Undo must not bring back another file's text.
        editor.discardAllEdits();
        editor.forceReparsing(0);
        setDirty(false);
        frame.showKeys();
    }

    private void isNow(Path file) {
        origin = file;
        setScriptFile(file.toFile());
        setCurrentFileChooserDir(file.toAbsolutePath().getParent().toFile());
        recent.add(file);
        setDirty(false);
    }

    private boolean save(Path file) {
        return Desktop.attempt(window(), () -> {
            String text = editor.getText();
            boolean example = getScriptFile() == null && origin.getParent() != null;
            String kept = example ? ExampleData.takeAlong(text, origin, file, output::saved) : text;
            WholeFile.write(file, kept);
            if (!kept.equals(text)) {
                int caret = editor.getCaretPosition();
                editor.setText(kept);
                editor.setCaretPosition(caret);
                output.notice("That folder had other data of the same name, so the script now reads the copy.");
            }
            isNow(file);
        });
    }
}
