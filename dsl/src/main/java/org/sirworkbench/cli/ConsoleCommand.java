package org.sirworkbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.sirworkbench.console.SirConsole;
import org.sirworkbench.syntax.Source;
import org.sirworkbench.window.Desktop;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir console}. */
final class ConsoleCommand implements Command {
    @Override
    public String name() {
        return "console";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("Open the editor, with charts inline.");
        Command.parameters(spec, "FILE", "0..1", "A script to open.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) throws InterruptedException {
        Optional<Path> file = Command.given(parsed).stream().findFirst().map(Command::path);
        file.ifPresent(Source::read);
        Windows windows = new Windows(false);
        if (!windows.isAvailable()) {
            throw new Usage("the console needs a display; without one, use 'sir run FILE'");
        }
        // Groovy's console keeps its settings in Java's preferences, which announce their folder when they make it.
        Logger.getLogger("").setLevel(Level.SEVERE);
        Desktop.call(() -> {
            SirConsole console = new SirConsole();
            file.ifPresent(path -> console.loadScriptFile(path.toFile()));
            return console;
        });
        windows.await();
        return 0;
    }
}
