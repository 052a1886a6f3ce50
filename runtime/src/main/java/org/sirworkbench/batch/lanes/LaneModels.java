package org.sirworkbench.batch.lanes;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.sirworkbench.ode.OdeSystem;

/** A model's lane kernels: one for each kind of result that batches have asked for. */
public final class LaneModels {
    private final OdeSystem system;
    private final Map<List<Object>, Optional<LaneModel>> kept = new ConcurrentHashMap<>();

    public LaneModels(OdeSystem system) {
        this.system = system;
    }

    /** Empty if such runs cannot go side by side. */
    public Optional<LaneModel> serving(Probe probe) {
        return kept.computeIfAbsent(
                List.of(probe.counts(), probe.peaks()),
                key -> LaneModel.suits(system, probe)
                        ? Optional.of(new LaneModel(system.events(), probe))
                        : Optional.empty());
    }
}
