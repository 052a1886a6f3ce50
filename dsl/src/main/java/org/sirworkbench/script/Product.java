package org.sirworkbench.script;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.report.Resources;

/** Facts about this build, and the files that come with it. */
public final class Product {
    /** The name of the product. */
    public static final String NAME = "SIR Workbench";

    private static FileSystem jar;

    private Product() {}

    public static String version() {
        return Objects.requireNonNullElse(Product.class.getPackage().getImplementationVersion(), "development");
    }

    /** The script that a newcomer starts from. */
    public static String starter() {
        return Resources.text("starter.sir");
    }

    /** The example scripts, by topic. They are read where they are, which may be inside the jar. */
    public static Map<String, List<Path>> examples() {
        return files("examples", ".sir").stream()
                .collect(Collectors.groupingBy(
                        file -> String.valueOf(file.getParent().getFileName()), TreeMap::new, Collectors.toList()));
    }

    /** The names of the manual's pages. */
    public static List<String> manual() {
        return files("docs", ".md").stream()
                .map(file -> String.valueOf(file.getFileName()))
                .toList();
    }

    private static synchronized List<Path> files(String folder, String ending) {
        try {
            URI root = Product.class.getResource("/org/sirworkbench/" + folder).toURI();
            if (root.getScheme().equals("jar") && jar == null) {
                jar = FileSystems.newFileSystem(root, Map.of());
            }
            try (Stream<Path> files = Files.walk(Path.of(root), FileVisitOption.FOLLOW_LINKS)) {
                return files.filter(file -> file.toString().endsWith(ending))
                        .sorted()
                        .toList();
            }
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("the " + folder + " are missing from this build", e);
        }
    }

    /** A paragraph for students on one of the built-in presets. */
    public static String explanation(String preset) {
        return Resources.text("built-ins.txt")
                .lines()
                .filter(line -> line.startsWith(preset + ": "))
                .map(line -> line.substring(preset.length() + 2))
                .findFirst()
                .orElseThrow();
    }

    /** A built-in model as a script that runs. */
    public static String builtIn(String name) {
        return "// " + name + ": " + BuiltIns.description(name) + "\n" + BuiltIns.model(name) + "\nscenario("
                + Printer.quote(name) + ") {\n}\n";
    }
}
