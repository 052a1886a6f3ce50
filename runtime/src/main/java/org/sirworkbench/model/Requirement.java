package org.sirworkbench.model;

import java.util.Optional;
import org.sirworkbench.diagnostic.Diagnostic;

/** Something that the values of a run must satisfy before it starts. */
@FunctionalInterface
interface Requirement {
    Optional<Diagnostic> fault(double[] memory);
}
