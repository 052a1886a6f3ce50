package org.sirworkbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.sirworkbench.console.ConsoleLauncher;
import org.sirworkbench.console.SirConsole;
import org.sirworkbench.script.Product;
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
        System.setProperty("apple.awt.application.name", Product.NAME);
        Windows windows = new Windows(false);
        if (!windows.isAvailable()) {
            throw new Usage("the console needs a display; without one, use 'sir run FILE'");
        }
        Desktop.call(() -> {
            SirConsole console = ConsoleLauncher.open();
            file.ifPresent(path -> console.loadScriptFile(path.toFile()));
            return console;
        });
        windows.await();
        return 0;
    }
}
