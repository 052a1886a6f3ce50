package org.sirworkbench.script;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * How a script is run.
 *
 * @param out the folder that output paths are relative to
 * @param settings parameter values that override the script's
 * @param arguments what the script sees as {@code args}
 * @param checking whether only to look for faults, solving and writing nothing
 */
public record Options(Path out, Map<String, Double> settings, List<String> arguments, int threads, boolean checking) {
    public static Options in(Path out) {
        return new Options(out, Map.of(), List.of(), Runtime.getRuntime().availableProcessors(), false);
    }
}
