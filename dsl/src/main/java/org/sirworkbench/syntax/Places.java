package org.sirworkbench.syntax;

import java.util.List;
import org.codehaus.groovy.ast.ASTNode;
import org.sirworkbench.diagnostic.Span;

/** Places in a script, from Groovy's syntax tree. */
public final class Places {
    private static final int TO_END_OF_LINE = 10_000;

    private Places() {}

    public static Span span(Source source, ASTNode node) {
        return source.span(node.getLineNumber(), node.getColumnNumber(), length(node));
    }

    public static Node node(Node.Construct kind, String text, ASTNode at, List<Node> children) {
        return new Node(kind, text, at.getLineNumber(), at.getColumnNumber(), length(at), children);
    }

    /** The text of a node, as far as its first line goes. */
    public static String text(Source source, ASTNode node) {
        Span span = span(source, node);
        // Groovy counts an emoji as one column, and Java as two.
        return span.excerpt()
                .codePoints()
                .skip(Math.max(0, span.column() - 1))
                .limit(span.length())
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString()
                .strip();
    }

    public static boolean isBracketed(ASTNode node) {
        return node.getNodeMetaData("_INSIDE_PARENTHESES_LEVEL") != null;
    }

    private static int length(ASTNode node) {
        return node.getLastLineNumber() == node.getLineNumber()
                ? node.getLastColumnNumber() - node.getColumnNumber()
                : TO_END_OF_LINE;
    }
}
