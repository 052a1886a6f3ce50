package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.incremental.Weighing;
import org.sirworkbench.incremental.WeightedSum.PlacedSum;

/** Runs the statements of a plan in stages: its long sums from their tables, and compiled code between them. */
final class SumStages {
    private SumStages() {}

    /** Gives each frame a kernel of its own, which remembers the weights that it last used. */
    static Supplier<Kernel> of(Plan plan, List<Assignment> lines, Backend backend) {
        if (lines.stream().allMatch(line -> plan.sum(line) == null)) {
            Kernel kernel = backend.kernel(lines);
            return () -> kernel;
        }
        List<List<PlacedSum>> sums = new ArrayList<>();
        List<List<Assignment>> formulas = new ArrayList<>();
        int[] stages = new int[plan.size()];
        for (Assignment line : lines) {
            PlacedSum sum = plan.sum(line);
            IntStream reads = sum == null
                    ? line.value().find(Slot.class).stream().mapToInt(Slot::index)
                    : IntStream.concat(Arrays.stream(sum.inputs()), Arrays.stream(sum.parameters()));
            int stage = reads.map(cell -> stages[cell]).max().orElse(0) + (sum == null ? 0 : 1);
            stages[line.target().index()] = stage;
            while (sums.size() <= stage) {
                sums.add(new ArrayList<>());
                formulas.add(new ArrayList<>());
            }
            if (sum == null) {
                formulas.get(stage).add(line);
            } else {
                sums.get(stage).add(sum);
            }
        }
        List<Kernel> kernels = formulas.stream().map(backend::kernel).toList();
        List<Supplier<Weighing>> weighings = sums.stream().map(Weighing::of).toList();
        return () -> staged(weighings.stream().map(Supplier::get).toList(), kernels);
    }

    private static Kernel staged(List<Weighing> sums, List<Kernel> kernels) {
        return cells -> {
            for (int stage = 0; stage < kernels.size(); stage++) {
                sums.get(stage).addUp(cells);
                kernels.get(stage).run(cells);
            }
        };
    }
}
