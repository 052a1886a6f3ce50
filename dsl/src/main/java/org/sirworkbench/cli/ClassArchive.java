package org.sirworkbench.cli;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.script.Product;

/**
 * Makes the class-data archive that shortens start-up. The launcher names it after the Java and the product in use, and
 * passes it to Java once it exists. It is made in the background and appears whole or not at all.
 */
public final class ClassArchive {
    private static final Duration RETRY = Duration.ofHours(1);
    private static final int MOST_KEPT = 4;

    /** The folder may be anyone's, so only files with these names are ever deleted. */
    private static final String ARCHIVE = "sir-classes-[0-9a-f]+\\.jsa";

    private static final String LEFTOVER = ARCHIVE + "\\.(begun|making\\d+)";

    private static final String SUM = ".sum";

    private final Path archive;
    private final Path folder;
    private final Path marker;
    private final Path jar;

    ClassArchive(Path archive, Path jar) {
        this.archive = archive.toAbsolutePath();
        this.folder = this.archive.getParent();
        this.marker = Path.of(this.archive + ".begun");
        this.jar = jar.toAbsolutePath();
    }

    /** The background process. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        ofProcess().orElseThrow().make();
    }

    /** The archive that the launcher has named, if any. */
    static Optional<ClassArchive> ofProcess() {
        return Optional.ofNullable(System.getProperty("sir.archive"))
                .filter(name -> !name.isEmpty())
                .map(name -> new ClassArchive(Path.of(name), Path.of(System.getProperty("java.class.path"))));
    }

    /** Java goes on without an archive that is damaged, and only this property shows it. */
    static boolean isInUse() {
        return System.getProperty("java.vm.info", "").contains("sharing");
    }

    /** Starts the background process if the archive is missing or was refused, unless it was started lately. */
    Optional<Process> request(boolean inUse) {
        if (inUse && Files.exists(archive)) {
            return Optional.empty();
        }
        try {
            Files.createDirectories(folder);
            if (isOld(marker)) {
                Files.deleteIfExists(marker);
            }
            Files.createFile(marker);
            return Optional.of(start(folder, "-Xmx32m", "-Dsir.archive=" + archive, ClassArchive.class.getName()));
        } catch (IOException takenOrUnwritable) {
            return Optional.empty();
        }
    }

    /** Runs a script to learn which classes are needed, and dumps them. */
    void make() throws IOException, InterruptedException {
        // A sound archive was refused over the user's options, and a new one would be too.
        if (Files.exists(archive)
                && succeeds(
                        folder,
                        "-Xshare:on",
                        "-XX:+UseParallelGC",
                        "-XX:+VerifySharedSpaces",
                        "-XX:SharedArchiveFile=" + archive,
                        "-version")) {
            return;
        }
        tidy();
        Path work = Files.createTempDirectory(folder, archive.getFileName() + ".making");
        try {
            Files.writeString(work.resolve("starter.sir"), Product.starter());
            Files.writeString(work.resolve("rows.sir"), Product.starter() + "csv base, to: 'rows.csv'\nsummary base\n");
            if (succeeds(
                            work,
                            "-XX:DumpLoadedClassList=classes",
                            "-Dsir.cache=.",
                            "-Dsir.build=any",
                            Main.class.getName(),
                            "starter.sir",
                            "rows.sir",
                            "starter.sir",
                            "--headless")
                    && succeeds(
                            work,
                            "-Xshare:dump",
                            "-XX:+UseG1GC",
                            "-XX:SharedClassListFile=classes",
                            "-XX:SharedArchiveFile=archive")) {
                publish(work.resolve("archive"));
            }
        } finally {
            delete(work);
        }
    }

    private void publish(Path made) throws IOException, InterruptedException {
        // Java makes it read-only, which would prevent the sync, and on Windows its removal.
        made.toFile().setWritable(true);
        try (FileChannel channel = FileChannel.open(made, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Optional<Path> sum = checksum(made);
        Files.move(made, archive, StandardCopyOption.ATOMIC_MOVE);
        if (sum.isPresent()) {
            Files.move(sum.get(), Path.of(archive + SUM), StandardCopyOption.ATOMIC_MOVE);
        }
        Files.deleteIfExists(marker);
    }

    /** A file of what {@code cksum} prints, for the launcher to compare. Without one, Java checks the archive. */
    private static Optional<Path> checksum(Path file) throws InterruptedException {
        Path sum = Path.of(file + SUM);
        try {
            new ProcessBuilder("cksum")
                    .redirectInput(file.toFile())
                    .redirectOutput(sum.toFile())
                    .start()
                    .waitFor();
            return Optional.of(sum);
        } catch (IOException notOnWindows) {
            return Optional.empty();
        }
    }

    private boolean succeeds(Path directory, String... arguments) throws IOException, InterruptedException {
        return start(directory, arguments).waitFor() == 0;
    }

    private Process start(Path directory, String... arguments) throws IOException {
        List<String> words = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp", jar.toString()));
        words.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(words)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        // These may name a second collector, or an agent.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        return builder.start();
    }

    /** Makes room for one more archive, and removes what interrupted attempts left. */
    private void tidy() throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            int archives = 0;
            for (File file : listed.map(Path::toFile)
                    .sorted(Comparator.comparingLong(File::lastModified).reversed())
                    .toList()) {
                if (file.getName().matches(ARCHIVE) && ++archives >= MOST_KEPT) {
                    file.delete();
                    new File(file + SUM).delete();
                } else if (file.getName().matches(LEFTOVER) && isOld(file.toPath())) {
                    delete(file.toPath());
                }
            }
        }
    }

    private static boolean isOld(Path file) {
        return file.toFile().lastModified() < Instant.now().minus(RETRY).toEpochMilli();
    }

    /** Follows no links. */
    private static void delete(Path tree) throws IOException {
        try (Stream<Path> files = Files.walk(tree)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
    }
}
