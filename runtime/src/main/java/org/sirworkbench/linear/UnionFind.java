package org.sirworkbench.linear;

import java.util.stream.IntStream;

/** Sets that can be joined: the union–find structure. */
public final class UnionFind {
    private final int[] parent;

    public UnionFind(int size) {
        parent = IntStream.range(0, size).toArray();
    }

    public void join(int a, int b) {
        parent[find(a)] = find(b);
    }

    /** The member that stands for a member's set. */
    public int find(int member) {
        int at = member;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }

    /** For each member, the one that stands for its set. Unlike this object, it can be shared between threads. */
    public int[] toArray() {
        return IntStream.range(0, parent.length).map(this::find).toArray();
    }
}
