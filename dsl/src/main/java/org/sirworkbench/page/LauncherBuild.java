package org.sirworkbench.page;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/**
 * The launcher's quick build of a checkout. The parts that it leaves out are built when they are first needed.
 *
 * @param folder dsl/target/launcher, which has this jar in lib
 */
public record LauncherBuild(Path project, Path folder) {
    /** Where this program is. */
    public static Path jar() throws IOException {
        try {
            return Path.of(LauncherBuild.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }

    /** Empty unless this program runs from such a build. */
    public static Optional<LauncherBuild> find() throws IOException {
        Path folder = jar().resolveSibling("..").normalize();
        Path project = folder.resolve("../../..").normalize();
        return Optional.of(new LauncherBuild(project, folder))
                .filter(build -> Files.isRegularFile(project.resolve("pom.xml")));
    }

    /**
     * Runs Maven, unless a part has been built since the rest was.
     *
     * @param sources the files and folders of the project that the part needs, and the launcher does not watch
     * @param announce called before a build
     */
    public void require(String part, List<String> sources, Runnable announce, String... goals) throws IOException {
        Path finished = folder.resolve(part + ".built");
        try (FileChannel lock =
                FileChannel.open(folder.resolve(part + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            List<Path> inputs = new ArrayList<>(List.of(jar(), folder.resolve("stamp")));
            for (String source : sources) {
                try (Stream<Path> files = Files.walk(project.resolve(source))) {
                    files.forEach(inputs::add);
                }
            }
            long built = finished.toFile().lastModified();
            if (inputs.stream().anyMatch(input -> built < input.toFile().lastModified())) {
                announce.run();
                maven(folder.resolve(part + ".log"), goals);
                Files.writeString(finished, "built");
            }
        }
    }

    private void maven(Path log, String... goals) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                        File.separatorChar == '/' ? "mvn" : "mvn.cmd", "-B", "-q", "-Dlauncher")
                .directory(project.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        command.command().addAll(List.of(goals));
        // The build is over before the optimising compiler pays.
        command.environment().putIfAbsent("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
        Process build = command.start();
        try {
            build.getOutputStream().close();
            if (build.waitFor() != 0) {
                throw new IOException("Maven's log is " + log);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } finally {
            build.destroy();
        }
    }
}
