package org.sirworkbench.page;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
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
            } catch (IOException e) {
                throw failed(String.valueOf(e.getMessage()));
            }
        });
        return program + "\nmain();";
    }

    private static String built(String name, Consumer<String> tell) throws IOException {
        LauncherBuild build = LauncherBuild.find().orElseThrow(() -> failed("this jar was built without it"));
        // It stops short of packaging, which would replace the jars that this process is running from.
        build.require(
                "page",
                List.of(),
                () -> tell.accept("sir: building the engine of web pages; this takes about a minute, once"),
                "-Ppage",
                "process-classes");
        return Files.readString(build.folder().resolve("page").resolve(name));
    }

    private static SirException failed(String reason) {
        return new SirException(
                Code.FILE,
                "the engine of web pages could not be built: " + reason,
                "in a checkout, 'mvn package -DskipTests' makes an archive that has it");
    }
}
