package org.sirworkbench.compile;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.expr.Evaluator;
import org.sirworkbench.flat.Event.Assignment;
import org.sirworkbench.incremental.RangeKernel;

/** Turns the statements of a {@link Plan} into something that runs. */
public interface Backend {
    /** JVM bytecode, from an optimised plan. */
    Backend BYTECODE = new Backend() {
        @Override
        public Kernel kernel(List<Assignment> statements) {
            return KernelCompiler.compile(statements);
        }

        @Override
        public boolean optimises() {
            return true;
        }

        @Override
        public Optional<EventLoop> eventLoop(Routine rates, int[][] changed, double[][] amounts) {
            return EventLoopCompiler.compile(rates, changed, amounts);
        }

        @Override
        public Optional<RangeKernel.Compiler> ranges() {
            return Optional.of(KernelCompiler::range);
        }
    };

    /** The plain twin: it walks the tree of every definition at every call. */
    Backend TREE_WALKER = new Backend() {
        @Override
        public Kernel kernel(List<Assignment> statements) {
            return cells -> statements.forEach(
                    line -> cells[line.target().index()] = Evaluator.valueOrNaN(line.value(), cells));
        }

        @Override
        public boolean optimises() {
            return false;
        }

        @Override
        public Optional<EventLoop> eventLoop(Routine rates, int[][] changed, double[][] amounts) {
            return Optional.empty();
        }
    };

    /** Each cell is set once, before it is read. An outside function that fails gives NaN. */
    Kernel kernel(List<Assignment> statements);

    /** Whether terms are hoisted, shared and regrouped, and batches get loops of their own. */
    boolean optimises();

    /**
     * The direct method as generated code, if this back end has that and the model suits it.
     *
     * @param changed for each flow, the cells that it changes, by these amounts
     */
    Optional<EventLoop> eventLoop(Routine rates, int[][] changed, double[][] amounts);

    /** The compiler that a dependency graph needs, if this back end has one. */
    default Optional<RangeKernel.Compiler> ranges() {
        return Optional.empty();
    }
}
