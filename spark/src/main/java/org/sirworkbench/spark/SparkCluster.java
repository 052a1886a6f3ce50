package org.sirworkbench.spark;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.ShutdownHookManager;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.remote.Cluster;

/** One Spark application, for all the scripts of a command. */
public final class SparkCluster implements Cluster {
    private static final String LOOPBACK = "127.0.0.1";

    /** How long the user waits before being told what for. */
    private static final int PATIENCE_SECONDS = 15;

    final JavaSparkContext spark;
    final Heartbeats heartbeats = new Heartbeats();
    private final MasterAddress master;
    private final Consumer<String> tell;
    private boolean toldOfWait;

    private SparkCluster(MasterAddress master, JavaSparkContext spark, Consumer<String> tell) {
        this.master = master;
        this.spark = spark;
        this.tell = tell;
        spark.sc().addSparkListener(heartbeats);
    }

    /**
     * Throws if the master cannot be reached.
     *
     * @param jars what the executors need
     * @param tell shows a line to the user
     */
    public static SparkCluster connect(String url, List<Path> jars, Consumer<String> tell) {
        MasterAddress master = new MasterAddress(url);
        boolean loopback = master.reach();
        FutureTask<JavaSparkContext> start = new FutureTask<>(() -> start(master, loopback, jars));
        Thread thread = new Thread(start, "sir-spark");
        // Spark's threads inherit both, and find their classes and settings by the loader.
        thread.setContextClassLoader(SparkCluster.class.getClassLoader());
        thread.setDaemon(true);
        thread.start();
        try {
            try {
                return new SparkCluster(master, start.get(PATIENCE_SECONDS, TimeUnit.SECONDS), tell);
            } catch (TimeoutException slow) {
                tell.accept("sir: still waiting for Spark at " + url);
                // A resource manager may keep an application in its queue. A standalone master answers at once.
                return new SparkCluster(
                        master,
                        master.isStandalone() ? start.get(PATIENCE_SECONDS, TimeUnit.SECONDS) : start.get(),
                        tell);
            }
        } catch (TimeoutException silent) {
            start.cancel(true);
            throw master.unreachable(
                    "something listens there, but it does not answer as a master of this version of Spark does");
        } catch (ExecutionException e) {
            throw new SirException(
                    Code.CLUSTER,
                    "Spark could not start with the master '" + url + "': " + reason(e.getCause()),
                    "give spark://HOST:7077 of a master with the same version of Spark, or local[N];\n"
                            + "for YARN, Kubernetes or another version, use spark-submit");
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** The user's own settings come first. */
    private static JavaSparkContext start(MasterAddress master, boolean loopback, List<Path> jars) {
        SparkConf settings = new SparkConf()
                .setMaster(master.url())
                .setIfMissing("spark.app.name", "SIR Workbench")
                .setIfMissing("spark.ui.enabled", "false")
                .setIfMissing("spark.ui.showConsoleProgress", "false")
                .setIfMissing("spark.executor.heartbeatInterval", "1s")
                // An executor gives up after so many heartbeats have failed. This keeps Spark's ten minutes.
                .setIfMissing("spark.executor.heartbeat.maxFailures", "600");
        if (loopback) {
            settings.setIfMissing("spark.driver.host", LOOPBACK).setIfMissing("spark.driver.bindAddress", LOOPBACK);
        }
        JavaSparkContext spark = new JavaSparkContext(settings);
        if (!master.isLocal()) {
            jars.forEach(jar -> spark.addJar(jar.toUri().toString()));
        }
        return spark;
    }

    @Override
    public int cores() {
        return asking(spark::defaultParallelism);
    }

    @Override
    public Shipment send(byte[] task) {
        return asking(() -> new SparkShipment(this, task));
    }

    @Override
    public void close() {
        asking(() -> {
            spark.stop();
            return null;
        });
    }

    /** Calls Spark, which throws checked exceptions without declaring them. */
    <T> T asking(Supplier<T> call) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(SparkCluster.class.getClassLoader());
        try {
            return call.get();
        } catch (Exception e) {
            throw e instanceof InterruptedException ? interrupted() : failed(e);
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    <T> T await(Future<T> job) {
        try {
            while (true) {
                try {
                    return job.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
                } catch (TimeoutException slow) {
                    tellIfIdle();
                }
            }
        } catch (ExecutionException e) {
            throw failed(e.getCause());
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    /** Spark waits for executors without end, as it should on a busy cluster. The driver counts as one. */
    private void tellIfIdle() {
        boolean idle =
                !master.isLocal() && asking(() -> spark.sc().statusTracker().getExecutorInfos().length) <= 1;
        if (idle && !toldOfWait) {
            tell.accept("sir: waiting for executors; check that " + master.url()
                    + " has workers with cores and memory to spare");
        }
        toldOfWait = idle;
    }

    private RuntimeException failed(Throwable failure) {
        // Ctrl-C stops Spark, which fails the jobs that are under way.
        return ShutdownHookManager.inShutdown()
                ? new CancellationException("interrupted")
                : new SirException(
                        Code.CLUSTER,
                        "Spark at " + master.url() + " could not finish the work: " + reason(failure),
                        "see the executors' logs; SIR_JAVA_OPTS=-Dsir.spark.log=info shows the driver's");
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null
                && (cause.getMessage() == null || cause.getMessage().contains("awaitResult"))) {
            cause = cause.getCause();
        }
        return (cause.getMessage() == null ? cause.toString() : cause.getMessage())
                .lines()
                .findFirst()
                .orElse("");
    }

    private static CancellationException interrupted() {
        Thread.currentThread().interrupt();
        return new CancellationException("interrupted");
    }
}
