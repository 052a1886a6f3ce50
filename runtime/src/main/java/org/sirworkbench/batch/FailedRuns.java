package org.sirworkbench.batch;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import org.sirworkbench.diagnostic.SirException;

/** The runs of a batch that failed. It keeps only each one's message, for a million exceptions would not fit. */
final class FailedRuns {
    final ConcurrentSkipListMap<Integer, String> messages = new ConcurrentSkipListMap<>();

    void add(int run, SirException fault) {
        messages.put(run, fault.diagnostics().get(0).message().intern());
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
