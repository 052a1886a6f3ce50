package org.sirworkbench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TableCell;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.CustomNode;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.parser.beta.InlineContentParser;
import org.commonmark.parser.beta.InlineContentParserFactory;
import org.commonmark.parser.beta.InlineParserState;
import org.commonmark.parser.beta.ParsedInline;
import org.commonmark.parser.beta.Position;
import org.commonmark.parser.beta.Scanner;
import org.commonmark.renderer.NodeRenderer;
import org.commonmark.renderer.html.HtmlRenderer;
import org.commonmark.renderer.markdown.MarkdownNodeRendererContext;
import org.commonmark.renderer.markdown.MarkdownNodeRendererFactory;
import org.commonmark.renderer.markdown.MarkdownRenderer;
import org.commonmark.renderer.text.LineBreakRendering;
import org.commonmark.renderer.text.TextContentRenderer;

/**
 * Users' Markdown, made safe: HTML in it stays text, and an image becomes a link, so that a page fetches nothing. It
 * has {@link Mathematics}, and keeps the {@link Stars} of a product.
 */
public final class Markdown {
    private static final List<Extension> TABLES = List.of(TablesExtension.create());
    /** Code, which is left alone, or displayed mathematics within one paragraph. */
    private static final Pattern DISPLAYED =
            Pattern.compile("(?s)```.*?```|`[^`\\n]*`|(\\$\\$(?:[^$\\n]|\\n(?!\\s*\\n))++\\$\\$)");

    /** A header, the line under it, and the rows up to an empty line. */
    private static final Pattern TABLE = Pattern.compile("(?m)^.*\\|.*\\n(?=.*\\|)(?=.*-)([ :|-]++)(?:\\n.*\\S.*)*+");

    private record Inline(char trigger, Supplier<InlineContentParser> parser) implements InlineContentParserFactory {
        @Override
        public Set<Character> getTriggerCharacters() {
            return Set.of(trigger);
        }

        @Override
        public InlineContentParser create() {
            return parser.get();
        }
    }

    private record FormulaWriter(Consumer<Mathematics> writer) implements NodeRenderer {
        @Override
        public Set<Class<? extends Node>> getNodeTypes() {
            return Set.of(Mathematics.class);
        }

        @Override
        public void render(Node node) {
            writer.accept((Mathematics) node);
        }
    }

    private static final class Dollars implements MarkdownNodeRendererFactory {
        @Override
        public NodeRenderer create(MarkdownNodeRendererContext context) {
            return new FormulaWriter(formula -> context.getWriter()
                    .raw(
                            formula.getParent() instanceof TableCell
                                    ? formula.written().replace("|", "\\|")
                                    : formula.written()));
        }

        @Override
        public Set<Character> getSpecialCharacters() {
            return Set.of('$');
        }
    }

    private Markdown() {}

    public static String html(String markdown) {
        return html(parse(markdown));
    }

    /** As {@link #html}, for our own pages, which have no mathematics. */
    public static String ofManual(String markdown) {
        return html(Parser.builder().extensions(TABLES).build().parse(markdown));
    }

    /** Just the words, for where there is no formatting. */
    public static String plain(String markdown) {
        return TextContentRenderer.builder()
                .extensions(TABLES)
                .lineBreakRendering(LineBreakRendering.STRIP)
                .nodeRendererFactory(context ->
                        new FormulaWriter(formula -> context.getWriter().write(formula.written())))
                .build()
                .render(parse(markdown));
    }

    /** For each formula that cannot be typeset, why. */
    public static List<String> faults(String markdown) {
        List<String> faults = new ArrayList<>();
        parse(unindented(markdown)).accept(new AbstractVisitor() {
            @Override
            public void visit(CustomNode node) {
                if (node instanceof Mathematics formula) {
                    formula.fault().ifPresent(faults::add);
                }
                visitChildren(node);
            }
        });
        return faults;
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
        return tidied(parse(markdown));
    }

    /** A caption: one run of text, in which nothing starts a list or a heading. */
    static String captionAsHtml(String markdown) {
        return html(caption(markdown)).strip().replaceAll("^<p>|</p>$", "");
    }

    static String captionTidied(String markdown) {
        return tidied(caption(markdown)).strip();
    }

    /** What is left of the paragraph. The scanner stays where it is. */
    static String rest(Scanner scanner) {
        Position start = scanner.position();
        scanner.find(Scanner.END);
        String rest = scanner.getSource(start, scanner.position()).getContent();
        scanner.setPosition(start);
        return rest;
    }

    private static String html(Node document) {
        return HtmlRenderer.builder()
                .extensions(TABLES)
                .escapeHtml(true)
                .sanitizeUrls(true)
                .nodeRendererFactory(context ->
                        new FormulaWriter(formula -> context.getWriter().raw(formula.html())))
                .build()
                .render(document);
    }

    private static String tidied(Node document) {
        return MarkdownRenderer.builder()
                .extensions(TABLES)
                .nodeRendererFactory(new Dollars())
                .build()
                .render(document);
    }

    private static ParsedInline formula(InlineParserState state) {
        Scanner scanner = state.scanner();
        String before = Character.toString(scanner.peekPreviousCodePoint());
        String text = before + rest(scanner);
        Matcher match = Mathematics.PATTERN
                .matcher(text)
                .region(before.length(), text.length())
                .useTransparentBounds(true);
        if (!match.lookingAt()) {
            return ParsedInline.none();
        }
        match.group().chars().forEach(letter -> scanner.next());
        return ParsedInline.of(new Mathematics(match), scanner.position());
    }

    private static Node caption(String markdown) {
        return parse(
                Parser.builder().enabledBlockTypes(Set.of()), markdown.strip().replaceAll("\\s+", " "));
    }

    /**
     * In a row of a table, the bars of a formula such as P(a|b) would end its cell, and the last cells would be lost.
     */
    private static String withBarsKept(String markdown) {
        return TABLE.matcher(markdown)
                .replaceAll(table -> Matcher.quoteReplacement(table.group()
                        .lines()
                        .map(row -> cells(row) <= cells(table.group(1))
                                ? row
                                : Mathematics.PATTERN
                                        .matcher(row)
                                        .replaceAll(formula -> Matcher.quoteReplacement(
                                                formula.group().replaceAll("(?<!\\\\)\\|", "\\\\|"))))
                        .collect(Collectors.joining("\n"))));
    }

    private static int cells(String row) {
        return row.strip().replaceAll("^\\||\\|$", "").split("(?<!\\\\)\\|", -1).length;
    }

    private static Node parse(String markdown) {
        // A line of a formula that starts with + or - must not start a list.
        return parse(
                Parser.builder().extensions(TABLES),
                DISPLAYED
                        .matcher(withBarsKept(markdown))
                        .replaceAll(found -> Matcher.quoteReplacement(
                                found.group(1) == null
                                        ? found.group()
                                        : found.group().replaceAll("\\s*\\n\\s*", " "))));
    }

    private static Node parse(Parser.Builder parser, String markdown) {
        Node document = parser.customInlineContentParserFactory(new Inline('$', () -> Markdown::formula))
                .customInlineContentParserFactory(new Inline('*', Stars::new))
                .build()
                .parse(markdown);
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
