package org.sirworkbench.console;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.swing.JEditorPane;
import javax.swing.JFrame;
import javax.swing.JScrollPane;
import javax.swing.SwingUtilities;
import javax.swing.WindowConstants;
import javax.swing.event.HyperlinkEvent;
import javax.swing.text.BadLocationException;
import javax.swing.text.DefaultHighlighter;
import javax.swing.text.Element;
import javax.swing.text.html.HTMLDocument;
import javax.swing.text.html.HTMLEditorKit;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.report.Resources;
import org.sirworkbench.script.Product;
import org.sirworkbench.window.Desktop;
import org.sirworkbench.window.Keys;

/** A window on the manual, which is inside the product. */
final class Manual extends JFrame {
    private static final long serialVersionUID = 1L;
    private static final String STYLE =
            "body { font-family: sans-serif; font-size: 11px; margin: 8px 18px } pre { background: #f5f6f8; padding: 8px } pre, code { font-family: monospace; font-size: 10px }"
                    + " th { text-align: left } td, th { padding: 3px 8px; border-bottom: 1px solid #dddddd; vertical-align: top }";
    /** Follows a line of Markdown into the rendered page. It has no width. */
    private static final String MARK = "\u200B";

    private static final int MARGIN = 120;

    private final JEditorPane page = new JEditorPane();
    private String name = "";

    Manual() {
        setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        page.setEditorKit(new HTMLEditorKit());
        page.setEditable(false);
        page.setBackground(Color.WHITE);
        page.addHyperlinkListener(event -> {
            if (event.getEventType().equals(HyperlinkEvent.EventType.ACTIVATED)) {
                follow(event.getDescription().split("#", 2));
            }
        });
        Keys.bind(page, "ESCAPE", this::dispose);
        add(new JScrollPane(page));
        Desktop.fit(this, new Dimension(940, 720));
    }

    /** @param line the one to show and mark, counted from 0; -1 for the top */
    void open(String file, int line) {
        name = file;
        List<String> lines = lines(file);
        setTitle(lines.get(0).replace("# ", "") + " - " + Product.NAME);
        if (line >= 0) {
            lines.set(line, lines.get(line).replaceFirst("^([|#-]+ )?", "$0" + MARK));
        }
        String markdown = String.join("\n", lines).replaceAll("!\\[[^]]*]\\([^)]*\\)|<!--.*?-->|<img [^>]*>", "");
        page.getHighlighter().removeAllHighlights();
        page.setText("<html><head><style>" + STYLE + "</style></head><body>" + Markdown.ofManual(markdown)
                + "</body></html>");
        page.setCaretPosition(0);
        setVisible(true);
        toFront();
        if (line >= 0) {
            SwingUtilities.invokeLater(this::showMark);
        }
    }

    private static List<String> lines(String file) {
        return new ArrayList<>(Resources.text("docs/" + file).lines().toList());
    }

    private void follow(String[] link) {
        String file = link[0].isEmpty() ? name : link[0];
        if (Product.manual().contains(file)) {
            List<String> anchors = lines(file).stream()
                    .map(line -> line.toLowerCase(Locale.ROOT)
                            .replaceAll("^#+ ", "#")
                            .replaceAll("[^#\\w -]", "")
                            .replace(' ', '-'))
                    .toList();
            open(file, link.length > 1 ? anchors.indexOf("#" + link[1]) : -1);
        }
    }

    private void showMark() {
        try {
            HTMLDocument document = (HTMLDocument) page.getDocument();
            int at = document.getText(0, document.getLength()).indexOf(MARK);
            if (at < 0) {
                return;
            }
            Element marked = document.getParagraphElement(at);
            Element row = marked.getParentElement().getParentElement();
            marked = row.getName().equals("tr") ? row : marked;
            page.getHighlighter()
                    .addHighlight(
                            marked.getStartOffset(),
                            marked.getEndOffset() - 1,
                            new DefaultHighlighter.DefaultHighlightPainter(new Color(0xFFF1B8)));
            page.setCaretPosition(at);
            int top = Math.max(0, (int) page.modelToView2D(at).getY() - MARGIN);
            page.scrollRectToVisible(new Rectangle(0, top, 1, page.getParent().getHeight()));
        } catch (BadLocationException e) {
            throw new IllegalStateException(e);
        }
    }
}
