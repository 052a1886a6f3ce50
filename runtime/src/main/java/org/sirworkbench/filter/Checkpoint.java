package org.sirworkbench.filter;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.Checksum;
import org.sirworkbench.io.WholeFile;

/**
 * The finished steps of a search, kept in a file while it runs so that it can go on after an interruption. The file is
 * named by a digest of all that the search depends on, and one that is damaged is ignored.
 */
public final class Checkpoint {
    /** A search that is over by then is not worth a file. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private static final int MOST_KEPT = 100;

    /** The folder may be anyone's, so only files with such names are ever deleted. */
    private static final String ENTRY = "sir-search-[0-9a-f]{64}\\.bin";

    private final Optional<Path> file;
    private final Duration patience;
    private final boolean resumed;
    private final long began = System.nanoTime();
    private final Map<String, double[]> steps = new LinkedHashMap<>();

    private Checkpoint(Optional<Path> file, Duration patience) {
        this.file = file;
        this.patience = patience;
        resumed = file.isPresent() && read(file.get());
    }

    /** One that saves nothing. */
    public static Checkpoint none() {
        return new Checkpoint(Optional.empty(), PATIENCE);
    }

    /** @param key says all that the search depends on */
    public static Checkpoint in(Path folder, String key) {
        return in(folder, key, PATIENCE);
    }

    static Checkpoint in(Path folder, String key, Duration patience) {
        return new Checkpoint(
                Optional.of(folder.resolve("sir-search-" + Checksum.of(key.getBytes(StandardCharsets.UTF_8)) + ".bin")),
                patience);
    }

    /** How many steps are known. */
    public synchronized int size() {
        return steps.size();
    }

    /** Deletes the file, when what was asked for is done. Further work writes it again, with the earlier steps. */
    public synchronized void finish() {
        file.ifPresent(path -> path.toFile().delete());
    }

    synchronized Optional<double[]> find(String step) {
        return Optional.ofNullable(steps.get(step));
    }

    synchronized double[] keep(String step, double[] result) {
        if (file.isPresent()) {
            steps.put(step, result);
            save();
        }
        return result;
    }

    synchronized void save() {
        if (!steps.isEmpty() && (resumed || System.nanoTime() - began >= patience.toNanos())) {
            file.ifPresent(this::write);
        }
    }

    private boolean read(Path path) {
        try {
            DataInputStream whole = new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(path)));
            String checksum = whole.readUTF();
            byte[] content = whole.readAllBytes();
            DataInputStream in = new DataInputStream(
                    new ByteArrayInputStream(checksum.equals(Checksum.of(content)) ? content : new byte[0]));
            while (in.available() > 0) {
                String step = in.readUTF();
                double[] result = new double[in.readInt()];
                for (int i = 0; i < result.length; i++) {
                    result[i] = in.readDouble();
                }
                steps.put(step, result);
            }
            return true;
        } catch (IOException absent) {
            return false;
        }
    }

    /** Returns whether it could. A search that cannot be saved still goes on. */
    private boolean write(Path path) {
        try {
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(content);
            for (Map.Entry<String, double[]> step : steps.entrySet()) {
                out.writeUTF(step.getKey());
                out.writeInt(step.getValue().length);
                for (double value : step.getValue()) {
                    out.writeDouble(value);
                }
            }
            WholeFile.write(path, stream -> {
                new DataOutputStream(stream).writeUTF(Checksum.of(content.toByteArray()));
                content.writeTo(stream);
            });
            removeOldest(path.getParent());
            return true;
        } catch (IOException | SirException unwritable) {
            return false;
        }
    }

    private static void removeOldest(Path folder) throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            listed.map(Path::toFile)
                    .filter(one -> one.getName().matches(ENTRY))
                    .map(one -> Map.entry(one, one.lastModified()))
                    .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                    .skip(MOST_KEPT)
                    .forEach(entry -> entry.getKey().delete());
        }
    }
}
