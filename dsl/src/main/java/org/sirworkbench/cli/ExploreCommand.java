package org.sirworkbench.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.script.Options;
import org.sirworkbench.syntax.Source;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir explore}. */
final class ExploreCommand implements Command {
    @Override
    public String name() {
        return "explore";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("Open sliders on a script's scenarios or a built-in model.");
        Command.parameters(spec, "FILE-or-MODEL", "0..1", "With neither, a picker offers every built-in model.");
        Command.option(spec, "--to", "FILE", "Write a web page, such as app.html, in place of the window.");
        Command.flag(spec, "--headless", "Give the summary and a plot in place of the window.");
        Command.option(spec, "--out", "DIR", "The folder that output paths are relative to.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) throws InterruptedException {
        String name = Command.given(parsed).stream().findFirst().orElse("");
        boolean script = !name.isEmpty() && (Files.isRegularFile(Command.path(name)) || !name.matches("\\w+"));
        if (!script && !name.isEmpty()) {
            BuiltIns.model(name);
        }
        Optional<Path> page = Command.value(parsed, "--to").map(Command::path);
        Windows windows = new Windows(parsed.hasMatchedOption("--headless"));
        Options options = new Options(
                Command.path(Command.value(parsed, "--out").orElse("")),
                Map.of(),
                rest,
                Optional.empty(),
                Runtime.getRuntime().availableProcessors(),
                false);
        Path file = Command.path(script ? name : (name.isEmpty() ? "models" : name) + ".sir");
        boolean well = new Job(terminal, options, windows, Optional.empty(), false).attempt(file, session -> {
            session.explore(
                    script
                            ? Source.read(file)
                            : new Source(file.toString(), name.isEmpty() ? "explore()" : "explore '" + name + "'"),
                    file,
                    page);
            session.finish(false);
        });
        windows.await();
        return well ? 0 : SirCommand.FAULT;
    }
}
