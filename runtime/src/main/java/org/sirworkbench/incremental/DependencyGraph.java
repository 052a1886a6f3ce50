package org.sirworkbench.incremental;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Op;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.incremental.WeightedSum.PlacedSum;

/**
 * What must be worked out again when a cell changes (Gibson and Bruck 2000). Its nodes are numbered so that each comes
 * after those it reads: first time and the compartments, then batches of like statements, and last the outputs. The
 * groups of a model are neighbours in a batch, so work is handed on in ranges. It is shared between threads.
 */
public final class DependencyGraph {
    final List<Batch> batches = new ArrayList<>();
    final RunningSums.Wiring sums;
    final double[] numbers;

    /** The inputs of sums that are no nodes. */
    final int[] steadyInputs;

    /** For each node, its cell and its batch. */
    final int[] cells;

    final Batch[] batchOf;

    /** For each node, those that read it, as pairs of a first and an end. */
    final int[][] readers;

    /** For each node, how many from it on have the same readers, each moved on by one. */
    final int[] alike;

    enum BatchKind {
        SOURCES,
        FORMULAS,
        SUMS,
        OUTPUTS
    }

    /** Nodes that are worked out in the same way, and do not read one another. */
    static final class Batch {
        final BatchKind kind;
        final int first;
        final int end;

        /** What to take from a node's number, for its row in the kernel, the sums or the outputs. */
        int offset;

        RangeKernel kernel;
        boolean feedsSums;

        private Batch(BatchKind kind, int first, int size) {
            this.kind = kind;
            this.first = first;
            end = first + size;
            offset = first;
        }
    }

    /** @param row the cell that it sets, and for a formula the place of each of its cells and numbers */
    private record GraphNode(int[] row, int[] reads, PlacedSum sum) {}

    /**
     * @param lines each sets a cell once, before it is read
     * @param placed gives the long sum that a line stands for, or null
     * @param sources how many cells, from the first, are changed from outside
     */
    public DependencyGraph(
            List<Assignment> lines,
            Function<Assignment, PlacedSum> placed,
            int sources,
            int[] outputs,
            int size,
            RangeKernel.Compiler compiler) {
        Map<Double, Integer> constants = new LinkedHashMap<>();
        List<GraphNode> nodes = new ArrayList<>();
        List<PlacedSum> totals = new ArrayList<>();
        add(
                BatchKind.SOURCES,
                nodes,
                IntStream.range(0, sources)
                        .mapToObj(cell -> new GraphNode(new int[] {cell}, new int[0], null))
                        .toList());
        for (Map<Expr, List<GraphNode>> round :
                byDepth(lines, placed, size, constants).values()) {
            round.forEach((shape, like) -> {
                if (like.get(0).sum != null) {
                    add(BatchKind.SUMS, nodes, like).offset -= totals.size();
                    like.forEach(node -> totals.add(node.sum));
                } else {
                    int[] table = like.stream()
                            .flatMapToInt(node -> Arrays.stream(node.row))
                            .toArray();
                    add(BatchKind.FORMULAS, nodes, like).kernel =
                            compiler.compile(shape, table.length / like.size(), table);
                }
            });
        }
        int made = nodes.size();
        add(
                BatchKind.OUTPUTS,
                nodes,
                Arrays.stream(outputs)
                        .mapToObj(cell -> new GraphNode(new int[] {cell}, new int[] {cell}, null))
                        .toList());
        numbers = constants.keySet().stream().mapToDouble(number -> number).toArray();
        sums = new RunningSums.Wiring(totals, size);
        cells = nodes.stream().mapToInt(node -> node.row[0]).toArray();
        BitSet set = new BitSet();
        Arrays.stream(cells, 0, made).forEach(set::set);
        steadyInputs = IntStream.range(0, size)
                .filter(cell -> !set.get(cell) && sums.fed(cell) > 0)
                .toArray();
        batchOf = new Batch[cells.length];
        for (Batch batch : batches) {
            Arrays.fill(batchOf, batch.first, batch.end, batch);
            batch.feedsSums = IntStream.range(batch.first, batch.end).anyMatch(node -> sums.fed(cells[node]) > 0);
        }
        int[][] ofCell = readers(nodes, size);
        readers = new int[cells.length][];
        Arrays.setAll(readers, node -> node < made ? ofCell[cells[node]] : new int[0]);
        alike = new int[cells.length];
        for (int node = cells.length - 1; node >= 0; node--) {
            alike[node] =
                    node + 1 < cells.length && isShifted(readers[node], readers[node + 1]) ? alike[node + 1] + 1 : 1;
        }
    }

    private Batch add(BatchKind kind, List<GraphNode> nodes, List<GraphNode> more) {
        Batch batch = new Batch(kind, nodes.size(), more.size());
        batches.add(batch);
        nodes.addAll(more);
        return batch;
    }

    /** Sorts the lines into rounds within which order does not matter, and each round by shape. */
    private static Map<Integer, Map<Expr, List<GraphNode>>> byDepth(
            List<Assignment> lines, Function<Assignment, PlacedSum> placed, int size, Map<Double, Integer> constants) {
        Map<Integer, Map<Expr, List<GraphNode>>> rounds = new TreeMap<>();
        int[] depths = new int[size];
        for (Assignment line : lines) {
            PlacedSum sum = placed.apply(line);
            List<Integer> row = new ArrayList<>(List.of(line.target().index()));
            Expr shape = sum != null ? Op.TOTAL.of() : shape(line.value(), row, constants);
            int[] reads = sum != null
                    ? sum.inputs()
                    : line.value().find(Slot.class).stream()
                            .mapToInt(Slot::index)
                            .toArray();
            int depth = 1 + Arrays.stream(reads).map(cell -> depths[cell]).max().orElse(0);
            depths[line.target().index()] = depth;
            rounds.computeIfAbsent(depth, key -> new LinkedHashMap<>())
                    .computeIfAbsent(shape, key -> new ArrayList<>())
                    .add(new GraphNode(row.stream().mapToInt(cell -> cell).toArray(), reads, sum));
        }
        return rounds;
    }

    /** The formula with its cells and numbers moved into a row. A square stays one, for it has quicker code. */
    private static Expr shape(Expr expr, List<Integer> row, Map<Double, Integer> constants) {
        if (expr instanceof Slot slot) {
            row.add(slot.index());
            return new Slot(row.size() - 1, "");
        } else if (expr instanceof Num number) {
            row.add(constants.computeIfAbsent(number.value(), key -> constants.size()));
            return new Slot(row.size() - 1, RangeKernel.NUMBER);
        } else if (expr instanceof Call call
                && call.op() == Op.POW
                && call.part(1).equals(Expr.number(2))) {
            return Op.POW.of(shape(call.part(0), row, constants), call.part(1));
        }
        Expr shape = expr.map(part -> shape(part, row, constants));
        return shape instanceof Call call && call.op() == Op.TOTAL
                ? call.parts().stream().reduce(Expr::plus).orElse(Num.ZERO)
                : shape;
    }

    private static int[][] readers(List<GraphNode> nodes, int size) {
        int[][] ranges = new int[size][0];
        int[] lengths = new int[size];
        for (int node = 0; node < nodes.size(); node++) {
            for (int cell : nodes.get(node).reads) {
                if (lengths[cell] == 0 || ranges[cell][lengths[cell] - 1] < node) {
                    if (lengths[cell] == ranges[cell].length) {
                        ranges[cell] = Arrays.copyOf(ranges[cell], 2 * lengths[cell] + 2);
                    }
                    ranges[cell][lengths[cell]] = node;
                    lengths[cell] += 2;
                }
                ranges[cell][lengths[cell] - 1] = node + 1;
            }
        }
        Arrays.setAll(ranges, cell -> Arrays.copyOf(ranges[cell], lengths[cell]));
        return ranges;
    }

    private static boolean isShifted(int[] ranges, int[] next) {
        return ranges.length == next.length && IntStream.range(0, next.length).allMatch(i -> next[i] == ranges[i] + 1);
    }
}
