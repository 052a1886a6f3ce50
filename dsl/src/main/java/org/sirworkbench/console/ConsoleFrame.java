package org.sirworkbench.console;

import java.awt.Color;
import java.awt.Cursor;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.Action;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JMenu;
import javax.swing.JMenuBar;
import javax.swing.JOptionPane;
import javax.swing.JSplitPane;
import javax.swing.JTextPane;
import javax.swing.JToolBar;
import javax.swing.KeyStroke;
import javax.swing.SwingConstants;
import javax.swing.SwingUtilities;
import javax.swing.text.StyledEditorKit;
import javax.swing.undo.UndoManager;
import org.codehaus.groovy.runtime.InvokerHelper;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.script.Product;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.window.Keys;

/** Rearranges Groovy's console window for scripts: editor and output side by side, and our own menus. */
final class ConsoleFrame {
    private static final int FONT_SIZE = 13;

    private final SirConsole console;

    private ConsoleFrame(SirConsole console) {
        this.console = console;
    }

    static void arrange(SirConsole console) {
        ConsoleFrame frame = new ConsoleFrame(console);
        frame.outputPane();
        frame.toolbar();
        console.window().setJMenuBar(frame.menus());
        Font font = new Font(
                Font.MONOSPACED,
                Font.PLAIN,
                Math.max(FONT_SIZE, console.getInputArea().getFont().getSize()));
        console.getInputArea().setFont(font);
        console.getOutputArea().setFont(font.deriveFont(font.getSize2D() - 1));
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        console.window().setSize(Math.min(1340, screen.width), Math.min(820, screen.height));
        console.window().setLocationRelativeTo(null);
        console.getSplitPane().setOrientation(JSplitPane.HORIZONTAL_SPLIT);
        console.getSplitPane().setResizeWeight(0.45);
        Stream.of(
                        console.getSplitPane().getLeftComponent(),
                        console.getSplitPane().getRightComponent())
                .forEach(side -> {
                    side.setMinimumSize(new Dimension(200, 0));
                    side.setPreferredSize(new Dimension(400, 0));
                });
        console.window().validate();
        console.getSplitPane().resetToPreferredSizes();
        console.showMessage("Press " + (System.getProperty("os.name").startsWith("Mac") ? "Cmd" : "Ctrl")
                + "+R to run the script.");
    }

    /** Empties the editor's undo history. */
    static void forgetEdits(SirConsole console) {
        ((UndoManager) InvokerHelper.getAttribute(console.getInputEditor(), "undoManager")).discardAllEdits();
        console.getInputEditor().getUndoAction().setEnabled(false);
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

    private void toolbar() {
        JToolBar bar = (JToolBar) console.getToolbar();
        bar.removeAll();
        bar.setFloatable(false);
        for (String name :
                List.of("run", "runSelection", "interrupt", "", "newFile", "open", "save", "", "clearOutput")) {
            if (name.isEmpty()) {
                bar.addSeparator();
            } else {
                JButton button = bar.add(action(name));
                button.setHideActionText(false);
                button.setHorizontalTextPosition(SwingConstants.TRAILING);
                button.setVerticalTextPosition(SwingConstants.CENTER);
            }
        }
    }

    private JMenuBar menus() {
        JMenu examples = menu("Examples", 'X');
        Product.examples().forEach((topic, files) -> {
            JMenu sub = new JMenu(topic);
            files.forEach(file -> sub.add(Keys.item(
                    String.valueOf(file.getFileName()),
                    null,
                    () -> console.openText(Source.read(file).text(), file))));
            examples.add(sub);
        });
        JMenu models = menu("Models", 'M');
        BuiltIns.names()
                .forEach(name -> models.add(Keys.item(
                        name + ": " + BuiltIns.description(name),
                        null,
                        () -> console.openText(Product.builtIn(name), Path.of(name + ".sir")))));
        JMenu help = menu("Help", 'H');
        help.add(Keys.item("Language reference", KeyStroke.getKeyStroke("F1"), () -> new Manual("language.md")));
        help.add(Keys.item("Tutorial", null, () -> new Manual("tutorial.md")));
        help.add(Keys.item("Errors", null, () -> new Manual("errors.md")));
        help.add(Keys.item(
                "About",
                null,
                () -> JOptionPane.showMessageDialog(
                        console.window(),
                        Product.NAME + " " + Product.version() + ", on GroovyConsole",
                        "About",
                        JOptionPane.PLAIN_MESSAGE)));
        JMenuBar bar = new JMenuBar();
        Stream.of(
                        menu("File", 'F', "newFile", "open", "", "save", "saveAs", "", "print", "", "exit"),
                        menu(
                                "Edit",
                                'E',
                                "undo",
                                "redo",
                                "",
                                "cut",
                                "copy",
                                "paste",
                                "selectAll",
                                "",
                                "find",
                                "findNext",
                                "replace",
                                "",
                                "comment"),
                        menu("View", 'V', "clearOutput", "", "largerFont", "smallerFont"),
                        menu("Script", 'S', "run", "runSelection", "interrupt"),
                        examples,
                        models,
                        help)
                .forEach(bar::add);
        return bar;
    }

    private JMenu menu(String title, char mnemonic, String... actions) {
        JMenu menu = new JMenu(title);
        menu.setMnemonic(mnemonic);
        for (String name : actions) {
            if (name.isEmpty()) {
                menu.addSeparator();
            } else {
                menu.add(action(name));
            }
        }
        return menu;
    }

    private Action action(String name) {
        return (Action) console.getSwing().getVariable(name + "Action");
    }
}
