package org.sirworkbench.console;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sirworkbench.syntax.CodeMask;

/** The names in a script's code and the part that each plays. It needs no grammar, so half-typed text will do. */
final class ScriptScan {
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");

    private static final Pattern COLON = Pattern.compile("(\\[[^\\[\\]\\n]*])?[ \\t]*:");
    private static final Pattern EQUALS = Pattern.compile("(\\[[^\\[\\]\\n]*])?[ \\t]*=(?![=~])");
    private static final Pattern BRACKET = Pattern.compile("[ \\t]*[({]");
    private static final Pattern ARGUMENT = Pattern.compile("[ \\t]+(?!(in|as)\\b)([\\p{L}\\d_'\"]|-\\S)");

    enum NameRole {
        /** Before a colon: an option, or a name that is given a value. */
        KEY,
        MEMBER,
        ASSIGNED,
        CALLED,
        READ
    }

    /**
     * @param call what it is an argument of; empty for nothing
     * @param keyed whether that call begins with a key, as one does that takes names of the user's
     * @param blocks the words of the braces around it, from the outside in
     */
    record Mention(String name, int start, NameRole role, String call, boolean keyed, List<String> blocks) {
        int end() {
            return start + name.length();
        }
    }

    /** An open bracket. Within braces the callee is that of the current statement, and null until it has begun. */
    private static final class Nest {
        final boolean braces;
        final List<String> blocks;
        Mention callee;
        boolean begun;
        boolean keyed;

        Nest(boolean braces, List<String> blocks, Mention callee) {
            this.braces = braces;
            this.blocks = blocks;
            this.callee = callee;
        }
    }

    final List<Mention> mentions = new ArrayList<>();
    /** The calls that have a block. */
    final List<Mention> openers = new ArrayList<>();

    private final String code;
    private final Deque<Nest> open = new ArrayDeque<>(List.of(new Nest(true, List.of(), null)));
    /** What a bracket here would belong to. */
    private Mention last;

    private char before = ';';

    ScriptScan(String text) {
        code = new CodeMask(text).code;
        Matcher name = NAME.matcher(code);
        int at = 0;
        while (at < code.length()) {
            boolean inNumber = at > 0 && Character.isLetterOrDigit(code.charAt(at - 1));
            if (!inNumber && name.region(at, code.length()).lookingAt()) {
                mention(name.group(), at);
                at = name.end();
            } else {
                sign(at++);
            }
        }
    }

    private void mention(String name, int start) {
        Nest nest = open.element();
        int end = start + name.length();
        boolean first = nest.braces && !nest.begun;
        boolean command = first && follows(ARGUMENT, end);
        boolean leads = ",([".indexOf(before) >= 0 || first || (last != null && last.equals(nest.callee));
        NameRole role = NameRole.READ;
        if (before == '.' && !code.startsWith("..", start - 2)) {
            role = NameRole.MEMBER;
        } else if (leads && follows(COLON, end)) {
            role = NameRole.KEY;
        } else if (follows(EQUALS, end)) {
            role = NameRole.ASSIGNED;
        } else if (command || follows(BRACKET, end)) {
            role = NameRole.CALLED;
        }
        nest.keyed |= role == NameRole.KEY && nest.callee != null && (before == '(' || nest.callee.equals(last));
        last = new Mention(name, start, role, nest.callee == null ? "" : nest.callee.name(), nest.keyed, nest.blocks);
        mentions.add(last);
        nest.callee = command ? last : nest.callee;
        nest.begun = true;
        before = 'a';
    }

    private void sign(int at) {
        char sign = code.charAt(at);
        Nest nest = open.element();
        Mention owner = last;
        boolean ends = sign == ';' || code.startsWith("->", at - 1) || (sign == '\n' && !Statements.hangs(before));
        if (ends && nest.braces) {
            nest.callee = null;
            nest.begun = false;
            nest.keyed = false;
            sign = ';';
        } else if (Character.isWhitespace(sign)) {
            return;
        }
        last = null;
        before = sign;
        if (sign == '(' || sign == '[') {
            open.push(new Nest(false, nest.blocks, sign == '(' ? owner : null));
        } else if (sign == '{') {
            List<String> blocks = new ArrayList<>(nest.blocks);
            if (owner != null && owner.role() == NameRole.CALLED && blocks.size() < Statements.DEEPEST) {
                blocks.add(owner.name());
                openers.add(owner);
            }
            open.push(new Nest(true, List.copyOf(blocks), null));
        } else if (")]}".indexOf(sign) >= 0 && open.size() > 1) {
            last = sign == ')' ? nest.callee : null;
            open.pop();
        }
    }

    private boolean follows(Pattern pattern, int at) {
        return pattern.matcher(code).region(at, code.length()).lookingAt();
    }
}
