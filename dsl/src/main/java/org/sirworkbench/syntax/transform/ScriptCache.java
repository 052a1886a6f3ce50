package org.sirworkbench.syntax.transform;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.io.WholeFile;
import org.sirworkbench.syntax.Source;

/**
 * Keeps compiled scripts in the folder that the launcher names, for starting Groovy's compiler takes longer than most
 * scripts do. An entry holds its whole key and a checksum, and one that does not match is ignored.
 */
public final class ScriptCache {
    private static final int MOST_KEPT = 300;
    /** The folder may be anyone's, so only files with such names are ever deleted. */
    private static final String ENTRY = "sir-script-[0-9a-f]{8}\\.bin";

    private final Path folder;
    private final String build;

    /** @param build changes whenever the product or the Java under it does */
    ScriptCache(Path folder, String build) {
        this.folder = folder;
        this.build = build;
    }

    /** Compiles as {@link ScriptCompiler} does, or finds it done. */
    public static CompiledScript compile(Source source, String className, Set<String> words, ScriptCompiler.Mode mode) {
        Supplier<CompiledScript> compiler = () -> ScriptCompiler.compile(source, className, words, mode);
        String folder = System.getProperty("sir.cache", "");
        String build = System.getProperty("sir.build", "");
        if (folder.isEmpty() || build.isEmpty()) {
            return compiler.get();
        }
        return new ScriptCache(new File(folder, "sir-scripts").toPath(), build + " " + Runtime.version())
                .get(source, String.join(" ", className, mode.name()), compiler);
    }

    CompiledScript get(Source source, String variant, Supplier<CompiledScript> compiler) {
        byte[] key = String.join("\n", build, variant, source.text()).getBytes(StandardCharsets.UTF_8);
        Path file =
                folder.resolve("sir-script-" + HexFormat.of().toHexDigits((int) checksum(key, key.length)) + ".bin");
        return read(file, key, source).orElseGet(() -> {
            CompiledScript script = compiler.get();
            write(file, key, script);
            return script;
        });
    }

    private static Optional<CompiledScript> read(Path file, byte[] key, Source source) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            int end = bytes.length - Long.BYTES;
            if (end < 0 || ByteBuffer.wrap(bytes).getLong(end) != checksum(bytes, end)) {
                return Optional.empty();
            }
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, end));
            if (!Arrays.equals(in.readNBytes(in.readInt()), key)) {
                return Optional.empty();
            }
            String main = in.readUTF();
            Map<String, byte[]> classes = new LinkedHashMap<>();
            while (in.available() > 0) {
                classes.put(in.readUTF(), in.readNBytes(in.readInt()));
            }
            return Optional.of(new CompiledScript(source, main, classes));
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /** Returns whether it could. A cache that cannot be written only costs time. */
    private boolean write(Path file, byte[] key, CompiledScript script) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(bytes);
            out.writeInt(key.length);
            out.write(key);
            out.writeUTF(script.mainClass());
            for (Map.Entry<String, byte[]> entry : script.classes().entrySet()) {
                out.writeUTF(entry.getKey());
                out.writeInt(entry.getValue().length);
                out.write(entry.getValue());
            }
            out.writeLong(checksum(bytes.toByteArray(), bytes.size()));
            WholeFile.write(file, bytes::writeTo);
            removeOldest();
            return true;
        } catch (IOException | SirException unwritable) {
            return false;
        }
    }

    private void removeOldest() throws IOException {
        try (Stream<Path> listed = Files.list(folder)) {
            // Each time is read once, for another run may be writing here during the sort.
            listed.map(Path::toFile)
                    .filter(file -> file.getName().matches(ENTRY))
                    .map(file -> Map.entry(file, file.lastModified()))
                    .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                    .skip(MOST_KEPT)
                    .forEach(entry -> entry.getKey().delete());
        }
    }

    private static long checksum(byte[] bytes, int length) {
        CRC32 sum = new CRC32();
        sum.update(bytes, 0, length);
        return sum.getValue();
    }
}
