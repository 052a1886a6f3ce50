package org.sirworkbench.incremental;

/**
 * The nodes that wait to be worked out: a set of bits, with a second over its words so that empty ones cost nothing.
 */
final class Agenda {
    private static final int WORD = 6;

    private final long[] words;
    private final long[] used;

    Agenda(int size) {
        words = new long[(size >> WORD) + 1];
        used = new long[(words.length >> WORD) + 1];
    }

    void add(int from, int to) {
        int last = (to - 1) >> WORD;
        long bits = -1L << from;
        for (int word = from >> WORD; word <= last; word++) {
            words[word] |= word == last ? bits & (-1L >>> -to) : bits;
            used[word >> WORD] |= 1L << word;
            bits = -1L;
        }
    }

    /** The first node that waits, or -1. None before {@code from} does. */
    int first(int from) {
        for (int group = from >> (2 * WORD); group < used.length; group++) {
            if (used[group] != 0) {
                int word = (group << WORD) + Long.numberOfTrailingZeros(used[group]);
                return (word << WORD) + Long.numberOfTrailingZeros(words[word]);
            }
        }
        return -1;
    }

    /** Removes the first node and those that follow it without a gap, short of a limit. Returns the end of those. */
    int take(int first, int limit) {
        int end = first;
        do {
            int word = end >> WORD;
            int length = Math.min(Long.numberOfTrailingZeros(~(words[word] >>> end)), limit - end);
            if (length == 0) {
                break;
            }
            end += length;
            words[word] &= ~(-1L >>> -end);
            if (words[word] == 0) {
                used[word >> WORD] &= ~(1L << word);
            }
        } while (end % Long.SIZE == 0);
        return end;
    }
}
