package org.sirworkbench.script;

import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;

/**
 * A block that is being run, such as a model or a scenario. It gathers the faults of its lines, so that all come at
 * once.
 */
public abstract class Block {
    public final Diagnostics found = new Diagnostics();

    /** Does something that may be at fault, and goes on. */
    public final void attempt(Span at, Runnable work) {
        try {
            work.run();
        } catch (SirException e) {
            e.diagnostics().forEach(fault -> found.add(fault.orAt(at)));
        }
    }
}
