package org.sirworkbench.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A piece of a script in a form that survives compilation: the transform writes it into the compiled script as text,
 * and the words read it back when the line runs.
 */
public record Node(Construct kind, String text, int line, int column, int length, List<Node> children) {
    /** What a node is. */
    public enum Construct {
        NUMBER,
        TEXT,
        NAME,
        /** Text is the name; children are the indices. */
        INDEXED,
        /** Text is an {@link Op}'s name. */
        OPERATION,
        /** Text is the function; children are its arguments. */
        CALL,
        /** A named argument or a map's entry: the key, then the value. */
        ENTRY,
        MAP,
        /** The index, the dimension and the body. */
        SUM,
        RANGE,
        /** The two sides of {@code >>}. */
        ARROW,
        /** Text is an {@link Action.Operator}'s name; children are target and value. */
        CHANGE,
        BLOCK,
        /** Ordinary Groovy; text is the position of its value among those handed over. */
        VALUE
    }

    private static final List<Construct> KINDS = List.of(Construct.values());
    private static final String SEPARATOR = " ";

    public Node {
        children = List.copyOf(children);
    }

    public Node child(int position) {
        return children.get(position);
    }

    public boolean is(Construct other) {
        return kind == other;
    }

    /** This node and all inside it. */
    public List<Node> all() {
        List<Node> all = new ArrayList<>(List.of(this));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).children);
        }
        return all;
    }

    public String encode() {
        StringBuilder out = new StringBuilder();
        encode(out);
        return out.toString();
    }

    public static Node decode(String encoded) {
        return decode(encoded, new int[1]);
    }

    private void encode(StringBuilder out) {
        IntStream.of(KINDS.indexOf(kind), line, column, length, children.size(), text.length())
                .forEach(field -> out.append(field).append(SEPARATOR));
        out.append(text);
        children.forEach(child -> child.encode(out));
    }

    private static Node decode(String encoded, int[] at) {
        int[] fields = new int[6];
        for (int i = 0; i < fields.length; i++) {
            int end = encoded.indexOf(SEPARATOR, at[0]);
            fields[i] = Integer.parseInt(encoded, at[0], end, 10);
            at[0] = end + 1;
        }
        String text = encoded.substring(at[0], at[0] + fields[5]);
        at[0] += text.length();
        List<Node> children = new ArrayList<>();
        while (children.size() < fields[4]) {
            children.add(decode(encoded, at));
        }
        return new Node(KINDS.get(fields[0]), text, fields[1], fields[2], fields[3], children);
    }
}
