package org.sirworkbench.console;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Font;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javax.swing.BorderFactory;
import javax.swing.JLabel;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.ListSelectionModel;
import org.fife.ui.rsyntaxtextarea.RSyntaxTextArea;
import org.fife.ui.rsyntaxtextarea.parser.ParserNotice;
import org.fife.ui.rtextarea.RTextScrollPane;
import org.sirworkbench.console.ScriptScan.Mention;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.window.Keys;

/** The editor, and under it the fault nearest the caret and a list of the script's models and scenarios. */
@SuppressWarnings("serial") // It is never serialised.
final class EditorPanel extends JPanel {
    private static final int ROWS = 4;
    private static final Color SHADE = new Color(0xF7F8FA);

    private final ScriptEditor editor;
    private final RTextScrollPane scroller;
    private final JTextArea fault = new JTextArea();
    private final JList<Definition> outline = new JList<>();
    private final JScrollPane listing = new JScrollPane(outline);

    private record Definition(String label, int line) {
        @Override
        public String toString() {
            return label;
        }
    }

    EditorPanel(ScriptEditor editor) {
        super(new BorderLayout());
        this.editor = editor;
        scroller = new RTextScrollPane(editor);
        scroller.setBorder(null);
        scroller.getGutter().setLineNumberColor(new Color(0x8A9099));
        scroller.getGutter().setBackground(SHADE);
        fault.setName("fault");
        fault.setEditable(false);
        fault.setFocusable(false);
        fault.setLineWrap(true);
        fault.setWrapStyleWord(true);
        fault.setBackground(new Color(0xFFF8EE));
        fault.setBorder(BorderFactory.createEmptyBorder(5, 8, 5, 8));
        outline.setName("outline");
        outline.setLayoutOrientation(JList.VERTICAL_WRAP);
        outline.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
        outline.setBackground(SHADE);
        outline.addMouseListener(new MouseAdapter() {
            @Override
            public void mouseReleased(MouseEvent event) {
                goToChosen();
            }
        });
        Keys.bind(outline, "ENTER", this::goToChosen);
        JLabel heading = new JLabel("Models and scenarios");
        heading.setForeground(Palette.MUTED);
        heading.setBorder(BorderFactory.createEmptyBorder(3, 6, 3, 6));
        listing.setColumnHeaderView(heading);
        listing.setBorder(null);
        JPanel under = new JPanel(new BorderLayout());
        under.add(fault, BorderLayout.NORTH);
        under.add(listing);
        add(scroller);
        add(under, BorderLayout.SOUTH);
        editor.addCaretListener(event -> showFault());
        editor.addPropertyChangeListener(RSyntaxTextArea.PARSER_NOTICES_PROPERTY, event -> refresh());
        refresh();
    }

    void useFont(Font font) {
        editor.setFont(font);
        scroller.getGutter().setLineNumberFont(font.deriveFont(font.getSize2D() - 1));
    }

    void focusOutline() {
        outline.setSelectedIndex(Math.max(0, outline.getSelectedIndex()));
        outline.requestFocusInWindow();
    }

    void refresh() {
        showFault();
        Definition[] found = definitions(editor.getText());
        // A check of the text may end while the user is choosing.
        Definition chosen = outline.getSelectedValue();
        outline.setListData(found);
        outline.setSelectedValue(chosen, false);
        outline.setVisibleRowCount(Math.min(ROWS, found.length));
        listing.setVisible(found.length > 0);
        revalidate();
    }

    private void goToChosen() {
        if (outline.getSelectedValue() != null) {
            var lines = editor.getDocument().getDefaultRootElement();
            int line = Math.min(outline.getSelectedValue().line(), lines.getElementCount() - 1);
            editor.setCaretPosition(lines.getElement(line).getStartOffset());
            editor.requestFocusInWindow();
        }
    }

    private void showFault() {
        Optional<ParserNotice> nearest = editor.getParserNotices().stream()
                .min(Comparator.comparingInt(notice -> Math.abs(notice.getOffset() - editor.getCaretPosition())));
        nearest.ifPresent(notice -> {
            fault.setText("Line " + (notice.getLine() + 1) + ": " + notice.getMessage());
            fault.setForeground(notice.getColor());
        });
        fault.setVisible(nearest.isPresent());
    }

    private Definition[] definitions(String text) {
        var lines = editor.getDocument().getDefaultRootElement();
        ScriptScan scan = new ScriptScan(text);
        List<Definition> found = new ArrayList<>();
        Mention before = null;
        for (Mention mention : scan.mentions) {
            boolean model = mention.name().equals("model");
            if ((model || mention.name().equals("scenario")) && scan.openers.contains(mention)) {
                String variable = before != null
                                && text.substring(before.end(), mention.start())
                                        .strip()
                                        .equals("=")
                        ? " " + before.name()
                        : "";
                String title = ScriptNames.firstText(text, mention)
                        .map(name -> ": " + name)
                        .orElse("");
                int line = lines.getElementIndex(mention.start());
                found.add(new Definition(
                        (model ? "Model" : "Scenario")
                                + ((variable + title).isEmpty() ? " on line " + (line + 1) : variable + title),
                        line));
            }
            before = mention;
        }
        return found.toArray(Definition[]::new);
    }
}
