package org.sirworkbench.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.expr.Products;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.flat.StateLayout;

/**
 * Expressions compiled for many particles at one time. What is the same for all of them, such as a season's contact
 * rate, is worked out once, and the rest in vectorised loops. It is shared; each thread takes its own
 * {@link LaneFrame}.
 */
public final class ParticleRoutine {
    private final Routine common;
    private final LaneLoops loops;
    private final BitSet varying;
    private final int firstOutput;
    private final int outputs;

    /** Each common term, with the cell that carries it to the loops. */
    private final Map<Expr, Slot> carriers = new LinkedHashMap<>();

    /** @param own the cells in which particles differ */
    public ParticleRoutine(CompiledModel compiled, List<? extends Expr> expressions, BitSet own) {
        FlatModel flat = compiled.flat();
        varying = (BitSet) own.clone();
        firstOutput = flat.size();
        outputs = expressions.size();
        boolean regroups = compiled.mayRegroup(expressions);
        List<Assignment> lines = new ArrayList<>();
        for (Assignment line : Plan.asWritten(flat, expressions).body()) {
            if (!isCommon(line.value()) || line.target().index() >= firstOutput) {
                Expr value = regroups ? Products.regrouped(line.value(), this::isCommon) : line.value();
                lines.add(new Assignment(line.target(), carried(value)));
                varying.set(line.target().index());
            }
        }
        common = compiled.routine(List.copyOf(carriers.keySet()));
        loops = new LaneLoops(lines, firstOutput + outputs + carriers.size(), LaneRoutine.NODES_PER_LOOP);
    }

    /** @param given for each cell in which particles differ, the array that will hold it */
    public LaneFrame lanes(double[][] given, int width) {
        return new LaneFrame(given, width);
    }

    private boolean isCommon(Expr expr) {
        return expr.find(Slot.class).stream().noneMatch(slot -> varying.get(slot.index()));
    }

    private Expr carried(Expr expr) {
        if (expr instanceof Expr.Num) {
            return expr;
        }
        return isCommon(expr)
                ? carriers.computeIfAbsent(expr, term -> new Slot(firstOutput + outputs + carriers.size(), "common"))
                : expr.map(this::carried);
    }

    /** The working memory of one thread. */
    public final class LaneFrame {
        private final Frame frame = common.lenientFrame();
        private final double[][] cells;

        private LaneFrame(double[][] given, int width) {
            cells = Arrays.copyOf(given, loops.size());
            loops.lines().forEach(line -> cells[line.target().index()] = LaneRoutine.array(width));
            carriers.values().forEach(slot -> cells[slot.index()] = LaneRoutine.array(width));
        }

        /** Takes the parameters that all share. */
        public void enter(double[] shared, double t) {
            frame.enter(shared, t);
        }

        /** Computes the outputs of the first lanes, at a time. */
        public void run(double t, int lanes) {
            frame.cells()[StateLayout.TIME] = t;
            frame.run();
            for (int k = 0; k < carriers.size(); k++) {
                double[] carrier = cells[firstOutput + outputs + k];
                if (Double.compare(carrier[0], frame.output(k)) != 0) {
                    Arrays.fill(carrier, frame.output(k));
                }
            }
            loops.run(cells, lanes);
        }

        /** The arrays into which the expressions are computed. */
        public double[][] outputs() {
            return Arrays.copyOfRange(cells, firstOutput, firstOutput + outputs);
        }
    }
}
