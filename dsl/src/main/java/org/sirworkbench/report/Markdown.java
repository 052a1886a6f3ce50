package org.sirworkbench.report;

import java.util.List;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.markdown.MarkdownRenderer;
import org.commonmark.renderer.text.LineBreakRendering;
import org.commonmark.renderer.text.TextContentRenderer;

/** Users' Markdown, made safe: HTML in it stays text, and an image becomes a link, so that a page fetches nothing. */
public final class Markdown {
    private static final List<Extension> TABLES = List.of(TablesExtension.create());

    private Markdown() {}

    public static String html(String markdown) {
        return HtmlRenderer.builder()
                .extensions(TABLES)
                .escapeHtml(true)
                .sanitizeUrls(true)
                .build()
                .render(parse(markdown));
    }

    /** As {@link #html}, for our own pages, which need no mathematics and mean every star. */
    public static String ofManual(String markdown) {
        return html(markdown);
    }

    /** Just the words, for where there is no formatting. */
    public static String plain(String markdown) {
        return TextContentRenderer.builder()
                .extensions(TABLES)
                .lineBreakRendering(LineBreakRendering.STRIP)
                .build()
                .render(parse(markdown));
    }

    /** The first line of a string in a script is not indented like the others. */
    public static String unindented(String markdown) {
        List<String> lines = markdown.lines().toList();
        return lines.size() < 2
                ? markdown.strip()
                : lines.get(0).strip() + "\n"
                        + String.join("\n", lines.subList(1, lines.size()))
                                .stripTrailing()
                                .stripIndent();
    }

    static String tidied(String markdown) {
        return MarkdownRenderer.builder().extensions(TABLES).build().render(parse(markdown));
    }

    private static Node parse(String markdown) {
        Node document = Parser.builder().extensions(TABLES).build().parse(markdown);
        document.accept(new AbstractVisitor() {
            @Override
            public void visit(HtmlInline html) {
                replace(html, new Text(html.getLiteral()));
            }

            @Override
            public void visit(HtmlBlock html) {
                Paragraph paragraph = new Paragraph();
                paragraph.appendChild(new Text(html.getLiteral().replace('\n', ' ')));
                replace(html, paragraph);
            }

            @Override
            public void visit(Image image) {
                visitChildren(image);
                Link link = new Link(image.getDestination(), image.getTitle());
                link.appendChild(
                        image.getFirstChild() == null ? new Text(image.getDestination()) : image.getFirstChild());
                replace(image, link);
            }
        });
        return document;
    }

    private static void replace(Node old, Node fresh) {
        old.insertAfter(fresh);
        old.unlink();
    }
}
