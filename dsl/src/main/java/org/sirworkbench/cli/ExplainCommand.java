package org.sirworkbench.cli;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sirworkbench.report.Resources;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code sir explain}. It prints from the manual's page of codes, so that the two cannot differ. */
final class ExplainCommand implements Command {
    private static final Pattern ENTRY = Pattern.compile("(?ms)^### (\\w+) ([^\\n]*)\\n(.*?)(?=^##|\\z)");
    private static final Pattern BLOCK = Pattern.compile("(?s)```(\\w+)\\n(.*?)```\\n");

    @Override
    public String name() {
        return "explain";
    }

    @Override
    public void describe(CommandSpec spec) {
        spec.usageMessage().description("Explain the code of an error or warning, or list the codes.");
        Command.parameters(spec, "CODE", "0..1", "A code such as E201.");
    }

    @Override
    public int run(ParseResult parsed, List<String> rest, Terminal terminal) {
        List<MatchResult> entries =
                ENTRY.matcher(Resources.text("docs/codes.md")).results().toList();
        if (Command.given(parsed).isEmpty()) {
            entries.forEach(entry -> terminal.out().println(entry.group(1) + "  " + entry.group(2)));
            return 0;
        }
        String asked = Command.given(parsed).get(0);
        MatchResult entry = entries.stream()
                .filter(each -> each.group(1).equalsIgnoreCase(asked)
                        || each.group(1).substring(1).equals(asked))
                .findFirst()
                .orElseThrow(() -> new Usage("there is no code called '" + asked + "'; 'sir explain' lists them"));
        terminal.out().println(entry.group(1) + ": " + entry.group(2) + "\n" + plain(entry.group(3)));
        return 0;
    }

    private static String plain(String markdown) {
        return BLOCK.matcher(markdown)
                .replaceAll(block ->
                        Matcher.quoteReplacement((block.group(1).equals("text") ? "gives:\n" : "For example:\n")
                                + block.group(2).indent(4)))
                .replaceAll("\\[([^]\\n]*)]\\(([\\w-]+\\.md)[^)]*\\)", "$1 (docs/$2)")
                .replace("`", "")
                .stripTrailing();
    }
}
