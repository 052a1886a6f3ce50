package org.sirworkbench.console;

import java.awt.Color;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import javax.swing.JTextPane;
import javax.swing.SwingUtilities;
import javax.swing.text.BadLocationException;
import javax.swing.text.Position;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;
import javax.swing.text.StyledDocument;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.window.ExplorerWindow;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Output;
import org.sirworkbench.script.Session;
import org.sirworkbench.syntax.Rendering;
import org.sirworkbench.table.Table;
import org.sirworkbench.window.Desktop;
import org.sirworkbench.window.PictureWindow;
import org.sirworkbench.work.Cancellation;
import org.sirworkbench.work.Progress;

/** A script's output in the console's pane: text, tables and pictures inline, and errors that link to their line. */
final class ConsoleOutput implements Output {
    /** The attribute of a piece of text that holds what a click on it does. */
    static final String ON_CLICK = "onClick";

    private static final int MOST_CHARS = 200_000;
    private static final int MOST_ROWS = 200;
    private static final int MOST_PICTURES = 50;
    static final Color ERROR = new Color(0xB3261E);
    static final Color WARNING = new Color(0x8A5A00);
    private static final Color LINK = new Color(0x0B5CAD);

    private final SirConsole console;
    private final StringBuilder printed = new StringBuilder();
    private final Deque<Position> pictures = new ArrayDeque<>();
    private ExplorerWindow explorer;

    ConsoleOutput(SirConsole console) {
        this.console = console;
    }

    /** Printing is gathered, so that a loop that prints a million lines does not flood the event queue. */
    @Override
    public void print(String text) {
        Cancellation.check();
        synchronized (printed) {
            if (printed.length() == 0) {
                SwingUtilities.invokeLater(this::flush);
            }
            printed.append(text).delete(0, Math.max(0, printed.length() - MOST_CHARS));
        }
    }

    @Override
    public void picture(Picture picture, Session session) {
        Desktop.call(() -> {
            SimpleAttributeSet style = new SimpleAttributeSet();
            StyleConstants.setIcon(style, new InlinePicture(picture, console.getOutputArea()));
            style.addAttribute(ON_CLICK, (Runnable) () -> new PictureWindow(picture));
            flush();
            append(" ", style);
            forgetOldPictures();
            append("\n", coloured(Palette.INK));
            return true;
        });
    }

    @Override
    public void sheet(Sheet sheet) {
        String text = sheet.text(Desktop.call(() -> {
            JTextPane pane = console.getOutputArea();
            return InlinePicture.room(pane)
                            / pane.getFontMetrics(pane.getFont()).charWidth('m')
                    - 2;
        }));
        int heading = sheet.title().isEmpty() ? 0 : text.indexOf('\n');
        SimpleAttributeSet bold = coloured(Palette.INK);
        StyleConstants.setBold(bold, true);
        later(text.substring(0, heading), bold);
        later(text.substring(heading) + "\n", coloured(Palette.INK));
    }

    @Override
    public void table(String title, Table table) {
        sheet(Sheet.of(title, table, MOST_ROWS));
    }

    @Override
    public void warn(Diagnostic diagnostic) {
        String text = Rendering.of(diagnostic, false);
        int place = console.holds(diagnostic.at()) ? diagnostic.at().toString().length() : 0;
        later(text.substring(0, place), link(() -> console.goTo(diagnostic.at())));
        later(text.substring(place), coloured(diagnostic.isError() ? ERROR : WARNING));
    }

    @Override
    public void notice(String text) {
        later(text + "\n", coloured(Palette.MUTED));
    }

    @Override
    public void saved(Path file) {
        later("Saved ", coloured(Palette.MUTED));
        later(file.toString(), link(() -> console.launch(file.toAbsolutePath())));
        notice("");
    }

    /** Each run uses the same window, so that running a script again and again opens no more. */
    @Override
    public boolean explore(Exploration offer, Session session) {
        return Desktop.call(() -> {
            if (explorer == null || !explorer.isDisplayable()) {
                explorer = new ExplorerWindow(offer);
            } else {
                explorer.display(offer);
                explorer.toFront();
            }
            return true;
        });
    }

    @Override
    public Progress progress(String task) {
        AtomicLong shown = new AtomicLong(-1);
        return (done, total) -> {
            long percent = 100 * done / total;
            if (shown.getAndSet(percent) != percent && done < total) {
                SwingUtilities.invokeLater(() -> console.showMessage(task + ": " + percent + "%. Esc stops it."));
            }
        };
    }

    /** Takes away all that scripts have shown, their sliders too. */
    void forget() {
        clear();
        if (explorer != null) {
            explorer.dispose();
        }
    }

    void clear() {
        flush();
        pictures.clear();
        try {
            document().remove(0, document().getLength());
        } catch (BadLocationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** @param fromTop whether to show the start of the output, and not its end */
    void ended(String status, boolean fromTop) {
        flush();
        console.showMessage(status);
        console.getOutputArea().setCaretPosition(fromTop ? 0 : document().getLength());
    }

    private SimpleAttributeSet link(Runnable action) {
        SimpleAttributeSet link = coloured(LINK);
        StyleConstants.setUnderline(link, true);
        link.addAttribute(ON_CLICK, action);
        return link;
    }

    private void later(String text, SimpleAttributeSet style) {
        Desktop.callUninterrupted(() -> {
            flush();
            append(text, style);
        });
    }

    private void flush() {
        String text;
        synchronized (printed) {
            text = printed.toString();
            printed.setLength(0);
        }
        append(text, coloured(Palette.INK));
    }

    private SimpleAttributeSet coloured(Color colour) {
        SimpleAttributeSet style = new SimpleAttributeSet();
        StyleConstants.setForeground(style, colour);
        return style;
    }

    private StyledDocument document() {
        return console.getOutputArea().getStyledDocument();
    }

    private void append(String text, SimpleAttributeSet style) {
        try {
            document().insertString(document().getLength(), text, style);
            document().remove(0, Math.max(0, document().getLength() - MOST_CHARS));
        } catch (BadLocationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A picture keeps its runs alive, so the pane holds only the latest. */
    private void forgetOldPictures() {
        try {
            pictures.add(document().createPosition(document().getLength() - 1));
            if (pictures.size() > MOST_PICTURES) {
                pictures.remove();
                document().remove(0, pictures.element().getOffset());
            }
        } catch (BadLocationException e) {
            throw new IllegalStateException(e);
        }
    }
}
