package org.sirworkbench.console;

import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JTextField;
import javax.swing.JToolBar;
import javax.swing.KeyStroke;
import org.fife.ui.rtextarea.SearchContext;
import org.fife.ui.rtextarea.SearchEngine;
import org.fife.ui.rtextarea.SearchResult;
import org.sirworkbench.window.Keys;

/** Find and replace, in a strip above the editor. Case always counts, as it does in a model. */
@SuppressWarnings("serial") // It is never serialised.
final class FindBar extends JToolBar {
    private final ScriptEditor editor;
    private final Consumer<String> status;
    private final JTextField sought = field("Find");
    private final JTextField replacement = field("Replace with");
    private final JCheckBox whole = new JCheckBox("Whole name");

    FindBar(ScriptEditor editor, Consumer<String> status) {
        this.editor = editor;
        this.status = status;
        setFloatable(false);
        setVisible(false);
        add(sought);
        button("Next", () -> find(true));
        add(replacement);
        button("Replace", this::replace);
        button(
                "All",
                () -> status.accept("Replaced "
                        + SearchEngine.replaceAll(editor, context(true)).getCount() + "."));
        add(whole);
        button("Close", this::close);
        sought.addActionListener(event -> find(true));
        Keys.bind(sought, "shift ENTER", () -> find(false));
        replacement.addActionListener(event -> replace());
        registerKeyboardAction(event -> close(), KeyStroke.getKeyStroke("ESCAPE"), WHEN_ANCESTOR_OF_FOCUSED_COMPONENT);
    }

    void open() {
        String selected = editor.getSelectedText();
        if (selected != null && !selected.contains("\n")) {
            sought.setText(selected);
        }
        setVisible(true);
        sought.selectAll();
        sought.requestFocusInWindow();
    }

    void find(boolean forward) {
        tell(SearchEngine.find(editor, context(forward)));
    }

    private void replace() {
        tell(SearchEngine.replace(editor, context(true)));
    }

    private void tell(SearchResult result) {
        status.accept(
                result.wasFound()
                        ? result.getMarkedCount() + " found."
                        : "'" + sought.getText() + "' is not in the script.");
    }

    private void close() {
        setVisible(false);
        SearchEngine.markAll(editor, new SearchContext());
        editor.requestFocusInWindow();
    }

    private SearchContext context(boolean forward) {
        SearchContext context = new SearchContext(sought.getText(), true);
        context.setReplaceWith(replacement.getText());
        context.setWholeWord(whole.isSelected());
        context.setSearchForward(forward);
        context.setSearchWrap(true);
        return context;
    }

    private void button(String text, Runnable work) {
        JButton button = new JButton(text);
        button.addActionListener(event -> work.run());
        add(button);
    }

    private static JTextField field(String hint) {
        JTextField field = new JTextField(10);
        field.setName(hint);
        field.putClientProperty("JTextField.placeholderText", hint);
        return field;
    }
}
