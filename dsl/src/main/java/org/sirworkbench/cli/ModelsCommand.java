package org.sirworkbench.cli;

import java.util.List;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.report.Sheet;
import org.sirworkbench.script.Product;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir models}. */
final class ModelsCommand implements Command {
    @Override
    public String name() {
        return "models";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("List the built-in models, or print one as a script.");
        Command.parameters(spec, "NAME", "0..1", "A built-in model.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) {
        List<List<String>> rows = BuiltIns.names().stream()
                .map(name -> List.of(name, BuiltIns.description(name)))
                .toList();
        terminal.out()
                .print(Command.given(parsed).stream()
                        .findFirst()
                        .map(Product::builtIn)
                        .orElseGet(() -> Sheet.ofText(
                                        "Built-in models",
                                        List.of(),
                                        rows,
                                        List.of("'sir models NAME' prints one as a script."))
                                .text()));
        return 0;
    }
}
