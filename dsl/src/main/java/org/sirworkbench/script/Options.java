package org.sirworkbench.script;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.remote.Cluster;

/**
 * How a script is run.
 *
 * @param out the folder that output paths are relative to
 * @param settings parameter values that override the script's
 * @param arguments what the script sees as {@code args}
 * @param report where to write a report of the whole script
 * @param checking whether only to look for faults, solving and writing nothing
 * @param cluster where batches are sent
 */
public record Options(
        Path out,
        Map<String, Double> settings,
        List<String> arguments,
        Optional<Path> report,
        int threads,
        boolean checking,
        Optional<Cluster> cluster) {
    /** With all work on this machine. */
    public Options(
            Path out,
            Map<String, Double> settings,
            List<String> arguments,
            Optional<Path> report,
            int threads,
            boolean checking) {
        this(out, settings, arguments, report, threads, checking, Optional.empty());
    }

    public Options on(Cluster other) {
        return new Options(out, settings, arguments, report, threads, checking, Optional.of(other));
    }

    public static Options in(Path out) {
        return new Options(
                out, Map.of(), List.of(), Optional.empty(), Runtime.getRuntime().availableProcessors(), false);
    }
}
