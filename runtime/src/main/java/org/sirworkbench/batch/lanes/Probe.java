package org.sirworkbench.batch.lanes;

import java.util.List;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Slot;
import org.sirworkbench.run.Segment;

/**
 * What is wanted of each run of a batch. Nothing else is worked out.
 *
 * @param times when the state is wanted, in order
 * @param counts whether the state must include the running totals of the named flows
 * @param peaks the cells whose maximum is wanted
 */
public record Probe(double[] times, boolean counts, List<Slot> peaks) {
    /** Takes the results. If a run has to be solved again by another method, its results come again. */
    public interface Sink {
        /** The state is only lent. */
        void sample(int run, int time, Segment segment, double[] state);

        default void peak(int run, int which, double value, double time) {}

        void failed(int run, SirException fault);
    }
}
