package org.sirworkbench.batch;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sirworkbench.diagnostic.SirException;

/** The runs of a batch that failed. It keeps only each one's message, for a million exceptions would not fit. */
@SuppressWarnings("serial")
final class FailedRuns implements Serializable {
    final TreeMap<Integer, String> messages = new TreeMap<>();

    void add(int run, SirException fault) {
        messages.put(run, fault.diagnostics().get(0).message().intern());
    }

    /** @param first the number among these of the others' run 0 */
    void addAll(FailedRuns others, int first) {
        others.messages.forEach((run, message) -> messages.put(first + run, message.intern()));
    }

    boolean has(int run) {
        return messages.containsKey(run);
    }

    /** Why the first of some runs failed, if any did. */
    Optional<String> among(int from, int to) {
        return Optional.ofNullable(messages.ceilingEntry(from))
                .filter(first -> first.getKey() < to)
                .map(Map.Entry::getValue);
    }
}
