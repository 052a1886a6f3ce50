package org.sirworkbench.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Spelling;
import org.sirworkbench.script.Product;
import org.sirworkbench.window.Desktop;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Reads the command line and hands it to a {@link Command}. The parser is built by hand, for annotations cost start-up
 * time.
 */
public final class SirCommand {
    /** The exit status when the script or its data is at fault. */
    static final int FAULT = 1;

    private static final int WRONG_USAGE = 2;

    private SirCommand() {}

    /** Runs the command and returns its exit status. */
    public static int execute(Terminal terminal, String... given) {
        try {
            int status = dispatch(terminal, List.of(given));
            return terminal.out().checkError() ? FAULT : status;
        } catch (CommandLine.ParameterException | Usage e) {
            terminal.err().println("sir: " + e.getMessage());
            if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                    && !unmatched.getUnmatched().isEmpty()) {
                Spelling.nearest(
                                unmatched.getUnmatched().get(0),
                                unmatched
                                        .getCommandLine()
                                        .getCommandSpec()
                                        .optionsMap()
                                        .keySet())
                        .ifPresent(option -> terminal.err().println("Did you mean " + option + "?"));
            }
            terminal.err().println("'sir --help' shows the commands, and 'sir run --help' the options of one.");
            return WRONG_USAGE;
        } catch (SirException e) {
            e.diagnostics().forEach(terminal::show);
            return FAULT;
        } catch (CancellationException | InterruptedException stopped) {
            terminal.err().println("sir: interrupted before the end");
            return FAULT;
        }
    }

    static List<Command> commands() {
        return List.of(
                new RunCommand(),
                new ConsoleCommand(),
                new ExploreCommand(),
                new CheckCommand(),
                new ExplainCommand(),
                new ModelsCommand(),
                new NewCommand(),
                new CompletionCommand());
    }

    static CommandLine parser(List<Command> commands) {
        CommandSpec root = withHelp(CommandSpec.create().name("sir"));
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        root.usageMessage()
                .description(
                        "Runs compartmental epidemic models written as .sir scripts.",
                        "'sir FILE' is short for 'sir run FILE'.")
                .footer("", "Exit status: 0 done, 1 the script or its data is at fault, 2 wrong usage.");
        for (Command command : commands) {
            CommandSpec spec = withHelp(CommandSpec.create());
            command.describe(spec);
            root.addSubcommand(command.name(), spec);
        }
        return new CommandLine(root).setExpandAtFiles(false);
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        spec.usageMessage().width(100).sortOptions(false);
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }

    private static int dispatch(Terminal terminal, List<String> given) throws InterruptedException {
        List<Command> commands = commands();
        int split = given.contains("--") ? given.indexOf("--") : given.size();
        List<String> words = completed(
                new ArrayList<>(given.subList(0, split)),
                commands.stream().map(Command::name).toList());
        CommandLine parser = parser(commands);
        ParseResult parsed = parser.parseArgs(words.toArray(new String[0]));
        ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        if (parsed.isVersionHelpRequested()) {
            terminal.out().println(Product.NAME + " " + Product.version());
        } else if (chosen.isUsageHelpRequested() || !parsed.hasSubcommand()) {
            terminal.out().print(chosen.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF));
            return chosen.isUsageHelpRequested() ? 0 : WRONG_USAGE;
        } else {
            Command command = commands.stream()
                    .filter(each -> each.name().equals(chosen.commandSpec().name()))
                    .findFirst()
                    .orElseThrow();
            return command.run(chosen, given.subList(Math.min(split + 1, given.size()), given.size()), terminal);
        }
        return 0;
    }

    /** Fills in the command where it is left out. */
    private static List<String> completed(List<String> words, List<String> commands) {
        if (words.isEmpty()) {
            return Desktop.isAvailable() ? List.of("console") : words;
        }
        String first = words.get(0);
        if (first.equals("help")) {
            words.remove(0);
            words.add("--help");
        } else if (!commands.contains(first)
                && !List.of("-h", "--help", "-V", "--version").contains(first)) {
            if (first.matches("\\w+") && !Files.exists(Path.of(first))) {
                throw new Usage("there is no command or file called '" + first + "'; "
                        + Spelling.suggest(first, commands, "the commands are"));
            }
            words.add(0, "run");
        }
        return words;
    }
}
