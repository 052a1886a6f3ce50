package org.sirworkbench.batch;

import org.sirworkbench.model.Inputs;

/** Lets tests in other packages ask which batches go side by side. */
public final class LaneAccess {
    private LaneAccess() {}

    public static boolean suits(Inputs base, Probe probe) {
        return LaneModel.suits(base, probe);
    }
}
