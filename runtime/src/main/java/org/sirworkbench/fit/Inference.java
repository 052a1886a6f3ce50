package org.sirworkbench.fit;

import java.util.List;
import java.util.Optional;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.observation.Draw;

/** What the data say of a problem's unknowns. */
public interface Inference {
    Problem problem();

    /** The scenario with the estimates in it. */
    Scenario scenario();

    /** The estimate of each unknown. */
    double[] estimated();

    /** Values of the unknowns, spread as their uncertainty is. */
    List<Draw> draws(int count, long seed);

    /** For each series, the data beside the model's curve and the band in which 95% of observations should fall. */
    List<Prediction> predictions();

    /** Present for a stochastic scenario. */
    default Optional<Filtered> filtered() {
        return Optional.empty();
    }

    /** Asking for results may add to them. */
    List<Diagnostic> warnings();
}
