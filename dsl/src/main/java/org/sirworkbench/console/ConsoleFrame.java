package org.sirworkbench.console;

import groovy.lang.Closure;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Cursor;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Taskbar;
import java.awt.dnd.DnDConstants;
import java.awt.dnd.DropTarget;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.ImageIcon;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import javax.swing.JSplitPane;
import javax.swing.JTextPane;
import javax.swing.SwingUtilities;
import javax.swing.WindowConstants;
import javax.swing.text.StyledEditorKit;
import org.sirworkbench.script.Product;
import org.sirworkbench.window.Keys;
import org.sirworkbench.window.Logo;

/** Rearranges Groovy's console window for scripts: our editor and the output side by side, under our own name. */
final class ConsoleFrame {
    private static final int SMALLEST_FONT = 8;
    private static final int LARGEST_FONT = 40;

    final FindBar finder;

    private final SirConsole console;
    private final EditorPanel panel;
    private int fontSize = 13;
    private Manual manual;

    ConsoleFrame(SirConsole console) {
        this.console = console;
        finder = new FindBar(console.editor(), console::showMessage);
        panel = new EditorPanel(console.editor());
        panel.add(finder, BorderLayout.NORTH);
    }

    /** What Groovy's console makes its window and its menus with. Ours come later. */
    Map<String, Object> delegates() {
        JFrame window = new JFrame(Product.NAME);
        window.setIconImages(Logo.images());
        window.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
        return Map.of("rootContainerDelegate", new Constant(window), "menuBarDelegate", new Constant(null));
    }

    /** A closure that ignores its arguments. */
    private static final class Constant extends Closure<Object> {
        private static final long serialVersionUID = 1L;

        private final transient Object value;

        Constant(Object value) {
            super(Constant.class);
            this.value = value;
        }

        /** What Groovy's dynamic calls look for. */
        @SuppressWarnings({"UnusedMethod", "UnusedVariable", "EffectivelyPrivate"})
        public Object doCall(Object... arguments) {
            return value;
        }
    }

    void arrange() {
        ScriptEditor editor = console.editor();
        JSplitPane split = console.getSplitPane();
        split.setLeftComponent(panel);
        outputPane();
        new ConsoleMenus(console, this).install();
        identity();
        zoom(0);
        editor.addCaretListener(event -> console.getRowNumAndColNum()
                .setText((editor.getCaretLineNumber() + 1) + ":" + (editor.getCaretOffsetFromLineStart() + 1)));
        // A file dropped on the editor is opened, as on the rest of the window.
        editor.setDropTarget(new DropTarget(
                editor, DnDConstants.ACTION_COPY, console.window().getDropTarget()));
        console.getStatusLabel().putClientProperty("html.disable", true);
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        console.window().setSize(Math.min(1340, screen.width), Math.min(820, screen.height));
        console.window().setLocationRelativeTo(null);
        split.setOrientation(JSplitPane.HORIZONTAL_SPLIT);
        split.setResizeWeight(0.5);
        Stream.of(split.getLeftComponent(), split.getRightComponent()).forEach(side -> {
            side.setMinimumSize(new Dimension(200, 0));
            side.setPreferredSize(new Dimension(400, 0));
        });
        console.window().validate();
        split.resetToPreferredSizes();
        SwingUtilities.invokeLater(editor::requestFocusInWindow);
    }

    void showKeys() {
        String menu = System.getProperty("os.name").startsWith("Mac") ? "Cmd" : "Ctrl";
        console.showMessage(menu + "+Enter runs the statement at the caret, and " + menu
                + "+R the whole script. Tab completes a word, and F1 explains it.");
    }

    void zoom(int step) {
        fontSize = Math.max(SMALLEST_FONT, Math.min(LARGEST_FONT, fontSize + step));
        Font font = new Font(Font.MONOSPACED, Font.PLAIN, fontSize);
        panel.useFont(font);
        console.getOutputArea().setFont(font.deriveFont(fontSize - 1f));
    }

    void focusOutline() {
        panel.focusOutline();
    }

    /** @param line the one to mark, counted from 0; -1 for none */
    void showManual(String page, int line) {
        manual = manual == null ? new Manual() : manual;
        manual.open(page, line);
    }

    void closeManual() {
        if (manual != null) {
            manual.dispose();
        }
    }

    void about() {
        JOptionPane.showMessageDialog(
                console.window(),
                Product.NAME + " " + Product.version(),
                "About " + Product.NAME,
                JOptionPane.PLAIN_MESSAGE,
                new ImageIcon(Logo.image(48)));
    }

    /** The icon of dialogs that have no parent, and a Mac's dock and application menu. */
    private void identity() {
        JOptionPane.getRootFrame().setIconImages(Logo.images());
        if (Taskbar.isTaskbarSupported() && Taskbar.getTaskbar().isSupported(Taskbar.Feature.ICON_IMAGE)) {
            Taskbar.getTaskbar().setIconImage(Logo.image(512));
        }
        if (System.getProperty("os.name").startsWith("Mac")) {
            java.awt.Desktop.getDesktop().setAboutHandler(event -> about());
            java.awt.Desktop.getDesktop().setQuitHandler(console::exitDesktop);
        }
    }

    /** A plain styled document takes pictures and links, and never reads a script's text as HTML. */
    private void outputPane() {
        JTextPane pane = console.getOutputArea();
        pane.setEditorKit(new StyledEditorKit());
        pane.setBackground(Color.WHITE);
        pane.setPreferredSize(null);
        pane.setBorder(BorderFactory.createEmptyBorder(8, 10, 8, 8));
        MouseAdapter mouse = new MouseAdapter() {
            @Override
            public void mouseClicked(MouseEvent event) {
                clickAt(event)
                        .filter(action -> SwingUtilities.isLeftMouseButton(event) && event.getClickCount() == 1)
                        .ifPresent(Runnable::run);
            }

            @Override
            public void mouseMoved(MouseEvent event) {
                pane.setCursor(Cursor.getPredefinedCursor(
                        clickAt(event).isPresent() ? Cursor.HAND_CURSOR : Cursor.TEXT_CURSOR));
            }
        };
        pane.addMouseListener(mouse);
        pane.addMouseMotionListener(mouse);
        Keys.bind(pane, "ENTER", () -> actionAt(pane.getCaretPosition()).ifPresent(Runnable::run));
    }

    /** A click on the right half of a picture lands just after it. */
    private Optional<Runnable> clickAt(MouseEvent event) {
        int offset = console.getOutputArea().viewToModel2D(event.getPoint());
        return actionAt(offset).or(() -> actionAt(offset - 1));
    }

    private Optional<Runnable> actionAt(int offset) {
        return Optional.ofNullable((Runnable) console.getOutputArea()
                .getStyledDocument()
                .getCharacterElement(Math.max(0, offset))
                .getAttributes()
                .getAttribute(ConsoleOutput.ON_CLICK));
    }
}
