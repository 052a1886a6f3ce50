package org.sirworkbench.console;

import java.awt.event.ActionEvent;
import java.awt.event.InputEvent;
import java.awt.event.KeyEvent;
import java.awt.print.PrinterException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import javax.swing.AbstractAction;
import javax.swing.Action;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JMenu;
import javax.swing.JMenuBar;
import javax.swing.JPopupMenu;
import javax.swing.JToolBar;
import javax.swing.KeyStroke;
import javax.swing.SwingConstants;
import javax.swing.event.MenuEvent;
import javax.swing.event.MenuListener;
import javax.swing.text.JTextComponent;
import org.fife.ui.rsyntaxtextarea.RSyntaxTextAreaEditorKit;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.script.Product;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.window.Keys;

/** The console's menus and toolbar. Groovy's actions that work on its own editor keep their looks, and act on ours. */
final class ConsoleMenus {
    private static final Action SEPARATOR = null;

    private final SirConsole console;
    private final ConsoleFrame frame;
    private final ScriptEditor editor;
    private final Action statement;
    private final Action help;

    ConsoleMenus(SirConsole console, ConsoleFrame frame) {
        this.console = console;
        this.frame = frame;
        editor = console.editor();
        statement = action("Run Statement", Keys.menu(KeyEvent.VK_ENTER), console::runStatement);
        help = action(
                "Help for the Word at the Caret",
                KeyStroke.getKeyStroke("F1"),
                () -> editor.help()
                        .ifPresentOrElse(
                                passage -> frame.showManual(passage.page(), passage.line()),
                                () -> frame.showManual("language.md", -1)));
    }

    void install() {
        groovy("run").putValue(Action.NAME, "Run Script");
        groovy("interrupt").putValue(Action.ACCELERATOR_KEY, KeyStroke.getKeyStroke("ESCAPE"));
        statement.putValue(Action.SMALL_ICON, groovy("historyNext").getValue(Action.SMALL_ICON));
        JMenu file = menu(
                "File",
                'F',
                groovy("newFile"),
                groovy("open"),
                SEPARATOR,
                groovy("save"),
                groovy("saveAs"),
                SEPARATOR,
                like("print", this::print),
                SEPARATOR,
                groovy("exit"));
        file.insert(recent(), 2);
        JMenuBar bar = new JMenuBar();
        Stream.of(
                        file,
                        edit(),
                        menu(
                                "View",
                                'V',
                                groovy("clearOutput"),
                                action("Models and Scenarios", shifted(KeyEvent.VK_O), frame::focusOutline),
                                SEPARATOR,
                                like("largerFont", () -> frame.zoom(2)),
                                like("smallerFont", () -> frame.zoom(-2))),
                        menu("Script", 'S', statement, groovy("runSelection"), groovy("run"), groovy("interrupt")),
                        examples(),
                        models(),
                        menu(
                                "Help",
                                'H',
                                help,
                                SEPARATOR,
                                page("Language Reference", "language.md"),
                                page("Tutorial", "tutorial.md"),
                                page("The Console", "workbench.md"),
                                page("Errors", "errors.md"),
                                SEPARATOR,
                                action("About", null, frame::about)))
                .forEach(bar::add);
        console.window().setJMenuBar(bar);
        editor.registerKeyboardAction(groovy("run"), shifted(KeyEvent.VK_ENTER), JComponent.WHEN_FOCUSED);
        JPopupMenu popup = editor.getPopupMenu();
        popup.removeAll();
        Stream.of(statement, help, like("cut", editor::cut), like("copy", editor::copy), like("paste", editor::paste))
                .forEach(popup::add);
        toolbar();
    }

    private JMenu edit() {
        return menu(
                "Edit",
                'E',
                like("undo", editor::undoLastAction),
                like("redo", editor::redoLastAction),
                SEPARATOR,
                like("cut", editor::cut),
                like("copy", () -> focused().copy()),
                like("paste", editor::paste),
                like("selectAll", () -> focused().selectAll()),
                SEPARATOR,
                like("find", frame.finder::open),
                like("findNext", () -> frame.finder.find(true)),
                like("replace", frame.finder::open),
                SEPARATOR,
                action("Complete", KeyStroke.getKeyStroke("ctrl SPACE"), editor::complete),
                action(
                        "Comment or Uncomment",
                        shifted(KeyEvent.VK_C),
                        () -> editor.perform(RSyntaxTextAreaEditorKit.rstaToggleCommentAction)),
                action("Indent", Keys.menu(KeyEvent.VK_I), editor::reindent));
    }

    private JTextComponent focused() {
        return console.getOutputArea().equals(console.window().getMostRecentFocusOwner())
                ? console.getOutputArea()
                : editor;
    }

    private JMenu recent() {
        JMenu menu = new JMenu("Recent Files");
        menu.setMnemonic('R');
        menu.addMenuListener(new MenuListener() {
            @Override
            public void menuSelected(MenuEvent event) {
                menu.removeAll();
                console.recent
                        .list()
                        .forEach(file -> menu.add(Keys.item(file.toString(), null, () -> {
                            if (console.askToSaveFile()) {
                                console.loadScriptFile(file.toFile());
                            }
                        })));
                if (menu.getItemCount() == 0) {
                    menu.add("None yet").setEnabled(false);
                }
            }

            @Override
            public void menuDeselected(MenuEvent event) {}

            @Override
            public void menuCanceled(MenuEvent event) {}
        });
        return menu;
    }

    private JMenu examples() {
        JMenu examples = menu("Examples", 'X');
        Product.examples().forEach((topic, files) -> {
            JMenu sub = new JMenu(topic);
            files.forEach(file -> sub.add(Keys.item(
                    String.valueOf(file.getFileName()),
                    null,
                    () -> console.openText(Source.read(file).text(), file))));
            examples.add(sub);
        });
        return examples;
    }

    private JMenu models() {
        JMenu models = menu("Models", 'M');
        BuiltIns.names()
                .forEach(name -> models.add(Keys.item(
                        name + ": " + BuiltIns.description(name),
                        null,
                        () -> console.openText(Product.builtIn(name), Path.of(name + ".sir")))));
        return models;
    }

    private void toolbar() {
        JToolBar bar = (JToolBar) console.getToolbar();
        bar.removeAll();
        bar.setFloatable(false);
        for (Action action : Arrays.asList(
                groovy("run"),
                statement,
                groovy("interrupt"),
                SEPARATOR,
                groovy("newFile"),
                groovy("open"),
                groovy("save"),
                SEPARATOR,
                groovy("clearOutput"))) {
            if (action == null) {
                bar.addSeparator();
            } else {
                JButton button = bar.add(action);
                button.setFocusable(false);
                button.setHideActionText(false);
                button.setHorizontalTextPosition(SwingConstants.TRAILING);
                button.setVerticalTextPosition(SwingConstants.CENTER);
            }
        }
    }

    private void print() {
        try {
            editor.print();
        } catch (PrinterException e) {
            console.showMessage("The script was not printed: " + e.getMessage());
        }
    }

    private Action page(String title, String file) {
        return action(title, null, () -> frame.showManual(file, -1));
    }

    /** Without its tool tip, which speaks of Groovy scripts. */
    private Action groovy(String name) {
        Action action = (Action) console.getSwing().getVariable(name + "Action");
        action.putValue(Action.SHORT_DESCRIPTION, null);
        return action;
    }

    private Action like(String name, Runnable work) {
        Action model = groovy(name);
        Action action =
                action((String) model.getValue(Action.NAME), (KeyStroke) model.getValue(Action.ACCELERATOR_KEY), work);
        Stream.of(Action.SMALL_ICON, Action.MNEMONIC_KEY).forEach(key -> action.putValue(key, model.getValue(key)));
        return action;
    }

    private static Action action(String name, KeyStroke key, Runnable work) {
        Action action = new AbstractAction(name) {
            private static final long serialVersionUID = 1L;

            @Override
            public void actionPerformed(ActionEvent event) {
                work.run();
            }
        };
        action.putValue(Action.ACCELERATOR_KEY, key);
        return action;
    }

    private static KeyStroke shifted(int key) {
        return KeyStroke.getKeyStroke(key, Keys.menu(key).getModifiers() | InputEvent.SHIFT_DOWN_MASK);
    }

    private static JMenu menu(String title, char mnemonic, Action... actions) {
        JMenu menu = new JMenu(title);
        menu.setMnemonic(mnemonic);
        for (Action action : actions) {
            if (action == null) {
                menu.addSeparator();
            } else {
                menu.add(action);
            }
        }
        return menu;
    }
}
