package org.sirworkbench.io;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.work.Cancellation;

/**
 * Writes a file whole or not at all: into a neighbour first, which then takes its place. A pipe, a device or an open
 * descriptor is added to, never replaced.
 */
public final class WholeFile {
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> UNFINISHED.forEach(WholeFile::discard)));
    }

    /** What goes into the file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private WholeFile() {}

    public static void write(Path file, String text) {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Makes the folders on the way too. */
    public static void write(Path file, Content content) {
        try {
            Destination destination = Destination.of(file);
            Path target = destination.path();
            if (Files.isDirectory(target)) {
                throw new IOException("it is a folder");
            } else if (destination.isDescriptor() || (Files.exists(target) && !Files.isRegularFile(target))) {
                append(destination, content);
            } else {
                replace(target, content);
            }
        } catch (IOException e) {
            Cancellation.check();
            throw failure(file, e);
        } catch (UncheckedIOException e) {
            throw failure(file, e.getCause());
        }
    }

    /** Whether this is a name for standard output, as /dev/stdout is. */
    public static boolean isStandardOutput(Path file) {
        try {
            return Destination.of(file).standardStream().equals(Optional.of(FileDescriptor.out));
        } catch (IOException leadsNowhere) {
            return false;
        }
    }

    private static void append(Destination destination, Content content) throws IOException {
        Optional<FileDescriptor> standard = destination.standardStream();
        try {
            if (standard.isPresent()) {
                // Opened anew, it would have a position of its own, and later text would overwrite this.
                fill(new FileOutputStream(standard.get()), content);
            } else if (destination.isDescriptor() && !destination.isOpenForWriting()) {
                throw new IOException("it is not open for writing");
            } else {
                try (OutputStream out = Files.newOutputStream(destination.path(), StandardOpenOption.APPEND)) {
                    fill(out, content);
                }
            }
        } catch (IOException e) {
            if (!ClosedPipe.caused(e)) {
                throw e;
            }
        }
    }

    private static void replace(Path target, Content content) throws IOException {
        if (!Files.isDirectory(target.getParent())) {
            Files.createDirectories(target.getParent());
        }
        if (Files.exists(target) && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        Path draft = target.resolveSibling(
                ".sir-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        UNFINISHED.add(draft);
        try {
            try (FileChannel channel =
                    FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                if (Files.exists(target) && Files.getFileStore(draft).supportsFileAttributeView("posix")) {
                    Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
                }
                fill(Channels.newOutputStream(channel), content);
                // Otherwise a power cut could leave the new name on an empty file.
                channel.force(true);
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            discard(draft);
        }
    }

    private static void fill(OutputStream stream, Content content) throws IOException {
        OutputStream out = new BufferedOutputStream(stream);
        content.writeTo(out);
        out.flush();
    }

    private static void discard(Path draft) {
        UNFINISHED.remove(draft);
        draft.toFile().delete();
    }

    private static SirException failure(Path file, IOException cause) {
        String reason = cause.getMessage();
        if (cause instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (cause instanceof FileSystemException fault) {
            reason = Objects.requireNonNullElse(fault.getReason(), "a part of the path is not a usable folder");
        }
        return new SirException(
                Code.FILE,
                "cannot write " + file + ": " + reason,
                "choose another place, free some space, or close the program that has the file open");
    }
}
