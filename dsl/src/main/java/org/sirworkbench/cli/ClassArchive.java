package org.sirworkbench.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sirworkbench.script.Product;

/**
 * Makes the class-data archive that shortens start-up. The launcher names it after the Java and the product in use, and
 * passes it to Java once it exists. It is made in the background and appears whole or not at all.
 */
public final class ClassArchive {
    private static final Duration RETRY = Duration.ofHours(1);
    private static final int MOST_KEPT = 4;

    private ClassArchive() {}

    /** Runs a script to learn which classes are needed, and dumps them to the file that is named. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path archive = Path.of(arguments[0]);
        Path work = Files.createTempDirectory(archive.getParent(), "making");
        try {
            Files.writeString(work.resolve("starter.sir"), Product.starter());
            Files.writeString(work.resolve("rows.sir"), Product.starter() + "csv base, to: 'rows.csv'\nsummary base\n");
            boolean made = java(
                                            "-XX:DumpLoadedClassList=classes",
                                            "-Dsir.cache=.",
                                            Main.class.getName(),
                                            "starter.sir",
                                            "rows.sir",
                                            "starter.sir",
                                            "--headless")
                                    .directory(work.toFile())
                                    .start()
                                    .waitFor()
                            == 0
                    && java(
                                            "-Xshare:dump",
                                            "-XX:+UseG1GC",
                                            "-XX:SharedClassListFile=classes",
                                            "-XX:SharedArchiveFile=archive")
                                    .directory(work.toFile())
                                    .start()
                                    .waitFor()
                            == 0;
            if (made) {
                Files.move(work.resolve("archive"), archive, StandardCopyOption.ATOMIC_MOVE);
                Files.deleteIfExists(marker(archive));
            }
        } finally {
            delete(work);
        }
        tidy(archive.getParent());
    }

    /** Starts making the archive if it is missing and nobody has lately tried. Returns whether it did. */
    static boolean request() {
        String name = System.getProperty("sir.archive", "");
        if (name.isEmpty() || new File(name).exists()) {
            return false;
        }
        try {
            Path archive = Path.of(name).toAbsolutePath();
            Files.createDirectories(archive.getParent());
            if (isOlder(marker(archive), RETRY)) {
                Files.deleteIfExists(marker(archive));
            }
            Files.createFile(marker(archive));
            java("-Xmx32m", ClassArchive.class.getName(), archive.toString())
                    .directory(archive.getParent().toFile())
                    .start();
            return true;
        } catch (IOException | InvalidPathException takenOrUnwritable) {
            return false;
        }
    }

    private static ProcessBuilder java(String... arguments) {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                Path.of(System.getProperty("java.class.path")).toAbsolutePath().toString()));
        words.addAll(List.of(arguments));
        return new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
    }

    private static Path marker(Path archive) {
        return Path.of(archive + ".begun");
    }

    private static boolean isOlder(Path file, Duration age) {
        return file.toFile().lastModified() < Instant.now().minus(age).toEpochMilli();
    }

    /** Removes the archives of earlier builds, and what interrupted attempts left. */
    private static void tidy(Path folder) throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            int archives = 0;
            for (Path file : listed.sorted(
                            Comparator.comparingLong(each -> -each.toFile().lastModified()))
                    .toList()) {
                String name = String.valueOf(file.getFileName());
                if (name.endsWith(".jsa")
                        ? ++archives > MOST_KEPT
                        : name.matches("making\\d+|.*\\.jsa\\.begun") && isOlder(file, RETRY)) {
                    delete(file);
                }
            }
        }
    }

    private static void delete(Path tree) throws IOException {
        try (Stream<Path> files = Files.walk(tree)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
    }
}
