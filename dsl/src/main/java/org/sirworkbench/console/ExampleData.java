package org.sirworkbench.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import org.sirworkbench.io.TextFile;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.syntax.CodeMask;
import org.sirworkbench.table.read.DataReader;

/** Copies the files that an example reads to where the example is being saved. */
final class ExampleData {
    private ExampleData() {}

    /**
     * A file of the user's is never replaced: if another has the name, the copy gets a new one.
     *
     * @param told hears of each file that is written
     * @return the script, with the names that its files now have
     */
    static String takeAlong(String text, Path example, Path script, Consumer<Path> told) {
        String code = new CodeMask(text).code;
        return ScriptNames.LITERAL.matcher(text).replaceAll(literal -> {
            String name = literal.group(2);
            boolean input = code.charAt(literal.start()) != ' '
                    && !code.substring(0, literal.start()).stripTrailing().endsWith("to:")
                    && name.matches("[\\w-][\\w./-]*\\.\\w+")
                    && !name.contains("..")
                    && Files.isRegularFile(example.resolveSibling(name));
            String now = input ? copy(example.resolveSibling(name), name, script, told) : name;
            return Matcher.quoteReplacement(literal.group(1) + now + literal.group(1));
        });
    }

    private static String copy(Path source, String name, Path script, Consumer<Path> told) {
        byte[] bytes = TextFile.bytes(source, DataReader.MAX_BYTES);
        for (int n = 1; ; n++) {
            String tried = n == 1 ? name : name.replaceFirst("(\\.\\w+)$", "-" + n + "$1");
            Path target = script.resolveSibling(tried);
            if (!target.equals(script) && !Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                WholeFile.write(target, out -> out.write(bytes));
                told.accept(target);
                return tried;
            } else if (!target.equals(script) && isSame(source, target)) {
                return tried;
            }
        }
    }

    private static boolean isSame(Path source, Path target) {
        try {
            return Files.isRegularFile(target) && Files.mismatch(source, target) < 0;
        } catch (IOException unreadable) {
            return false;
        }
    }
}
