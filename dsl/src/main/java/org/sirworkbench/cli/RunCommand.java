package org.sirworkbench.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.remote.Cluster;
import org.sirworkbench.script.Options;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir run}. */
final class RunCommand implements Command {
    private static final int MOST_THREADS = 1024;

    @Override
    public String name() {
        return "run";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("Run scripts.", "Arguments after -- reach the script as args.");
        Command.parameters(spec, "FILE", "1..*", "The scripts. If one fails, the rest still run.");
        Command.flag(spec, "--headless", "Open no windows; save pictures as PNG files.");
        Command.option(spec, "--out", "DIR", "The folder that output paths are relative to.");
        Command.option(spec, "--csv", "FILE", "Write the rows of all scenarios; - is standard output.");
        spec.addOption(OptionSpec.builder("--set")
                .paramLabel("NAME=VALUE")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description("Override a parameter in every scenario that has it.")
                .build());
        Command.option(spec, "--report", "FILE", "Write a report of the script, as .html or .md.");
        Command.flag(spec, "--watch", "Run again whenever the script or its inputs are saved.");
        Command.option(spec, "--threads", "N", "Threads for sweeps, ensembles and chains (default: all cores).");
        Command.option(spec, "--spark", "URL", "Send sweeps, ensembles, fits and chains to this Apache Spark master.");
        Command.flag(spec, "--stacktrace", "Show Java's stack trace with an error.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) throws InterruptedException {
        List<Path> files = Command.given(parsed).stream().map(Command::path).toList();
        if (files.size() > 1 && Stream.of("--csv", "--report").anyMatch(parsed::hasMatchedOption)) {
            throw new Usage("--csv and --report name one file, so they take one script");
        }
        Options here = new Options(
                Command.path(Command.value(parsed, "--out").orElse("")),
                settings(parsed.matchedOptionValue("--set", List.of())),
                rest,
                Command.value(parsed, "--report").map(Command::path),
                threads(parsed),
                false);
        // This is how spark-submit names its master.
        String master = Command.value(parsed, "--spark").orElse(System.getProperty("spark.master"));
        Windows windows = new Windows(parsed.hasMatchedOption("--headless"));
        int status;
        // The cluster is let go while the windows are still open.
        try (Cluster cluster = master == null ? null : SparkModule.connect(master, terminal.err()::println)) {
            status = run(files, cluster == null ? here : here.on(cluster), windows, parsed, terminal);
        }
        windows.await();
        return status;
    }

    private static int run(List<Path> files, Options options, Windows windows, ParseResult parsed, Terminal terminal)
            throws InterruptedException {
        Job job = new Job(
                terminal, options, windows, Command.value(parsed, "--csv"), parsed.hasMatchedOption("--stacktrace"));
        if (parsed.hasMatchedOption("--watch")) {
            watch(files, job, windows, terminal);
        }
        List<Path> failed = files.stream().filter(file -> !job.run(file)).toList();
        if (files.size() > 1 && !failed.isEmpty()) {
            terminal.err()
                    .println(failed.size() + " of " + files.size() + " scripts failed: "
                            + failed.stream().map(Path::toString).collect(Collectors.joining(", ")));
        }
        return failed.isEmpty() ? 0 : SirCommand.FAULT;
    }

    /** Goes on until it is interrupted. A run that fails leaves the windows as they were. */
    private static void watch(List<Path> files, Job job, Windows windows, Terminal terminal)
            throws InterruptedException {
        Watcher watcher = new Watcher();
        watcher.know(files);
        while (true) {
            long began = System.nanoTime();
            windows.beginRun();
            if (files.stream().filter(file -> !job.run(file)).count() == 0) {
                windows.closeSpare();
            }
            watcher.know(job.inputs);
            terminal.err()
                    .println("Ran in " + (System.nanoTime() - began) / 1_000_000
                            + " ms. Watching for changes; Ctrl-C stops.");
            watcher.awaitChange();
        }
    }

    private static Map<String, Double> settings(List<String> given) {
        Map<String, Double> settings = new LinkedHashMap<>();
        for (String setting : given) {
            String[] parts = setting.split("=", 2);
            settings.put(
                    parts[0].strip(),
                    Numbers.parse(parts.length < 2 ? "" : parts[1])
                            .orElseThrow(() -> new Usage(
                                    "--set needs a name and a number, as in --set beta=0.4, not '" + setting + "'")));
        }
        return settings;
    }

    private static int threads(ParseResult parsed) {
        String given = Command.value(parsed, "--threads")
                .orElse(String.valueOf(Runtime.getRuntime().availableProcessors()));
        if (!given.matches("[1-9]\\d{0,3}") || Integer.parseInt(given) > MOST_THREADS) {
            throw new Usage("--threads needs a whole number from 1 to " + MOST_THREADS + ", not '" + given + "'");
        }
        return Integer.parseInt(given);
    }
}
