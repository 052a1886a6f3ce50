package org.sirworkbench.console;

import java.awt.Color;
import java.awt.Dimension;
import javax.swing.JEditorPane;
import javax.swing.JFrame;
import javax.swing.JScrollPane;
import javax.swing.WindowConstants;
import javax.swing.event.HyperlinkEvent;
import javax.swing.text.html.HTMLEditorKit;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.report.Resources;
import org.sirworkbench.script.Product;
import org.sirworkbench.window.Desktop;

/** A window on the manual, which is inside the product. */
final class Manual extends JFrame {
    private static final long serialVersionUID = 1L;
    private static final String STYLE =
            "body { font-family: sans-serif; font-size: 11px; margin: 8px 18px } pre { background: #f5f6f8; padding: 8px } pre, code { font-family: monospace; font-size: 10px }"
                    + " th { text-align: left } td, th { padding: 3px 8px; border-bottom: 1px solid #dddddd; vertical-align: top }";

    private final JEditorPane page = new JEditorPane();

    Manual(String first) {
        setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        page.setEditorKit(new HTMLEditorKit());
        page.setEditable(false);
        page.setBackground(Color.WHITE);
        page.addHyperlinkListener(event -> {
            if (event.getEventType().equals(HyperlinkEvent.EventType.ACTIVATED)
                    && event.getDescription().matches("[\\w-]+\\.md(#.*)?")) {
                open(event.getDescription().replaceFirst("#.*", ""));
            }
        });
        add(new JScrollPane(page));
        open(first);
        Desktop.fit(this, new Dimension(940, 720));
        setVisible(true);
    }

    private void open(String name) {
        String markdown = Resources.text("docs/" + name).replaceAll("!\\[[^]]*]\\([^)]*\\)|<!--.*?-->", "");
        setTitle(markdown.lines().findFirst().orElse(name).replace("# ", "") + " - " + Product.NAME);
        page.setText(
                "<html><head><style>" + STYLE + "</style></head><body>" + Markdown.html(markdown) + "</body></html>");
        page.setCaretPosition(0);
    }
}
