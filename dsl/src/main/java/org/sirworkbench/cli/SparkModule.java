package org.sirworkbench.cli;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.page.LauncherBuild;
import org.sirworkbench.remote.Cluster;
import org.sirworkbench.work.Workers;

/** Finds and loads the optional module that speaks to Apache Spark. */
final class SparkModule {
    private static final String PACKAGE = "org.sirworkbench.spark.";
    private static final String MAIN = PACKAGE + "SparkCluster";
    private static final String JAR = "sir-spark.jar";

    private SparkModule() {}

    /** @param tell shows a line to the user */
    static Cluster connect(String master, Consumer<String> tell) {
        try {
            ClassLoader loader = SparkModule.class.getClassLoader();
            List<Path> ours = jars(LauncherBuild.jar().getParent());
            if (!has(MAIN)) {
                Path folder = folder(tell);
                ours.add(folder.resolve(JAR));
                // Under spark-submit, Spark is here already, in the version that its cluster has.
                loader = has("org.apache.spark.SparkContext")
                        ? new URLClassLoader(urls(List.of(folder.resolve(JAR))), loader)
                        : new Apart(urls(jars(folder)));
            }
            return (Cluster) loader.loadClass(MAIN)
                    .getMethod("connect", String.class, List.class, Consumer.class)
                    .invoke(null, master, ours, tell);
        } catch (InvocationTargetException e) {
            throw Workers.unchecked(e.getCause());
        } catch (IOException | ReflectiveOperationException | LinkageError e) {
            throw missing("it could not be built or loaded: " + e.getMessage());
        }
    }

    private static boolean has(String type) {
        return SparkModule.class.getResource("/" + type.replace('.', '/') + ".class") != null;
    }

    private static Path folder(Consumer<String> tell) throws IOException {
        Path installed = LauncherBuild.jar().resolveSibling("spark");
        if (Files.isRegularFile(installed.resolve(JAR))) {
            return installed;
        }
        Optional<LauncherBuild> checkout = LauncherBuild.find();
        LauncherBuild build = checkout.orElseThrow(() -> missing("there is no " + installed.resolve(JAR)));
        Path built = build.project().resolve("spark/target/launcher/spark");
        if (!Files.isRegularFile(built.resolve(JAR))) {
            Files.deleteIfExists(build.folder().resolve("spark.built"));
        }
        build.require(
                "spark",
                List.of("spark/pom.xml", "spark/src/main"),
                () -> tell.accept("sir: building the module for Spark; the first time, this fetches 200 MB"),
                "-Pspark",
                "--projects=spark",
                "--also-make",
                "package");
        return built;
    }

    private static List<Path> jars(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return new ArrayList<>(files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList());
        }
    }

    private static URL[] urls(List<Path> jars) throws IOException {
        URL[] urls = new URL[jars.size()];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = jars.get(i).toUri().toURL();
        }
        return urls;
    }

    private static SirException missing(String why) {
        return new SirException(
                Code.CLUSTER,
                "--spark needs the module for Spark, and " + why,
                "in a checkout of this version, run 'mvn -Pspark package -DskipTests',\n"
                        + "and copy the folder spark/target/spark into this installation's lib");
    }

    /** Spark has other versions of some of our libraries, so it sees none of them, but only our own classes. */
    private static final class Apart extends URLClassLoader {
        static {
            registerAsParallelCapable();
        }

        Apart(URL[] jars) {
            super(jars, getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            return name.startsWith("org.sirworkbench.") && !name.startsWith(PACKAGE)
                    ? SparkModule.class.getClassLoader().loadClass(name)
                    : super.findClass(name);
        }
    }
}
