package org.sirworkbench.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir completion}. */
final class CompletionCommand implements Command {
    @Override
    public String name() {
        return "completion";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage()
                .description(
                        "Print a script for tab completion in bash and zsh.", "Use it with: source <(sir completion)");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) {
        terminal.out().print(AutoComplete.bash("sir", SirCommand.parser(SirCommand.commands())));
        return 0;
    }
}
