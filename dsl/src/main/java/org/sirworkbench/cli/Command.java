package org.sirworkbench.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** One of the things that {@code sir} does. */
interface Command {
    String name();

    /** Adds its description, options and parameters. */
    void describe(CommandSpec spec);

    /**
     * Returns the exit status.
     *
     * @param rest the arguments after {@code --}
     */
    int run(ParseResult parsed, List<String> rest, Terminal terminal) throws InterruptedException;

    static void parameters(CommandSpec spec, String label, String arity, String description) {
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel(label)
                .index(arity.endsWith("*") ? "0..*" : "0")
                .arity(arity)
                .required(arity.startsWith("1"))
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description(description)
                .build());
    }

    static void flag(CommandSpec spec, String name, String description) {
        spec.addOption(OptionSpec.builder(name)
                .type(boolean.class)
                .description(description)
                .build());
    }

    static void option(CommandSpec spec, String name, String label, String description) {
        spec.addOption(OptionSpec.builder(name)
                .paramLabel(label)
                .type(String.class)
                .description(description)
                .build());
    }

    static List<String> given(ParseResult parsed) {
        return parsed.matchedPositionalValue(0, List.of());
    }

    static Optional<String> value(ParseResult parsed, String option) {
        return Optional.ofNullable(parsed.matchedOptionValue(option, null));
    }

    static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new Usage("'" + name + "' cannot be the name of a file: " + e.getReason());
        }
    }
}
