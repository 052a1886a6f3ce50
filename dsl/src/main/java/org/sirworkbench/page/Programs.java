package org.sirworkbench.page;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.report.Resources;

/**
 * The page's two programs, as TeaVM has compiled them. A full build has them in the jar. The launcher's quick build
 * leaves them out, and they are made here when a page first needs them.
 */
final class Programs {
    private Programs() {}

    /** With the call that starts it. */
    static synchronized String text(String name, Consumer<String> tell) {
        String program = Resources.find("page/" + name).orElseGet(() -> {
            try {
                return built(name, tell);
            } catch (IOException | URISyntaxException e) {
                throw failed(String.valueOf(e.getMessage()));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("interrupted");
            }
        });
        return program + "\nmain();";
    }

    /** The launcher's jar is dsl/target/launcher/lib/sir.jar. */
    private static String built(String name, Consumer<String> tell)
            throws IOException, URISyntaxException, InterruptedException {
        Path jar = Path.of(Programs.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Path launcher = jar.resolveSibling("..").normalize();
        Path project = launcher.resolve("../../..").normalize();
        if (!Files.isRegularFile(project.resolve("pom.xml"))) {
            throw failed("this jar was built without it");
        }
        Path finished = launcher.resolve("page/finished");
        try (FileChannel lock =
                FileChannel.open(launcher.resolve("page.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (isOlder(finished, jar) || isOlder(finished, launcher.resolve("stamp"))) {
                tell.accept("sir: building the engine of web pages; this takes about a minute, once");
                maven(project, launcher.resolve("page.log"));
                Files.writeString(finished, "built");
            }
            return Files.readString(finished.resolveSibling(name));
        }
    }

    private static boolean isOlder(Path file, Path other) {
        return file.toFile().lastModified() < other.toFile().lastModified();
    }

    /** It stops short of packaging, which would replace the jars that this process is running from. */
    private static void maven(Path project, Path log) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                        File.separatorChar == '/' ? "mvn" : "mvn.cmd",
                        "-B",
                        "-q",
                        "-Dlauncher",
                        "-Ppage",
                        "process-classes")
                .directory(project.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        // The build is over before the optimising compiler pays.
        command.environment().putIfAbsent("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
        Process build = command.start();
        try {
            build.getOutputStream().close();
            if (build.waitFor() != 0) {
                throw failed("Maven's log is " + log);
            }
        } finally {
            build.destroy();
        }
    }

    private static SirException failed(String reason) {
        return new SirException(
                Code.FILE,
                "the engine of web pages could not be built: " + reason,
                "in a checkout, 'mvn package -DskipTests' makes an archive that has it");
    }
}
