package org.sirworkbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sirworkbench.script.Options;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir check}. */
final class CheckCommand implements Command {
    @Override
    public String name() {
        return "check";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage()
                .description(
                        "Report the faults in scripts; solve and write nothing.", "The script's own Groovy does run.");
        Command.parameters(spec, "FILE", "1..*", "The scripts.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) {
        Job job = new Job(
                terminal,
                new Options(Path.of(""), Map.of(), rest, Optional.empty(), 1, true),
                new Windows(true),
                Optional.empty(),
                false);
        int status = 0;
        for (String file : Command.given(parsed)) {
            if (job.run(Command.path(file))) {
                terminal.out().println(file + ": no faults found");
            } else {
                status = SirCommand.FAULT;
            }
        }
        return status;
    }
}
