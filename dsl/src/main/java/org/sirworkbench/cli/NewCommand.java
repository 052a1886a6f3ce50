package org.sirworkbench.cli;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.script.Product;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir new}. */
final class NewCommand implements Command {
    @Override
    public String name() {
        return "new";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("Write a starter script.");
        Command.parameters(spec, "NAME", "1", "The file to make; .sir is added if it is left off.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) {
        String name = Command.given(parsed).get(0);
        Path file = Command.path(name.endsWith(".sir") ? name : name + ".sir");
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new SirException(
                    Code.FILE, file + " already exists", "choose another name, or remove that file first");
        }
        WholeFile.write(file, Product.starter());
        terminal.out()
                .println("Saved " + file + ". Run it with: sir run "
                        + (file.toString().contains(" ") ? "'" + file + "'" : file));
        return 0;
    }
}
