package org.sirworkbench.io;

import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;

/** Where a name leads: to a file, which need not exist yet, or to an open descriptor such as /dev/stdout. */
record Destination(Path path) {
    private static final int MOST_LINKS = 40;

    /** Follows links one by one, for {@code toRealPath} would go through a descriptor to the file behind it. */
    static Destination of(Path name) throws IOException {
        Path path = name.toAbsolutePath();
        for (int links = 0; links < MOST_LINKS; links++) {
            Path folder = path.getParent();
            if (folder != null && Files.isDirectory(folder)) {
                path = folder.toRealPath().resolve(path.getFileName());
            }
            Destination reached = new Destination(path);
            if (reached.isDescriptor() || !Files.isSymbolicLink(path)) {
                return reached;
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        throw new IOException("its links go round in a circle");
    }

    boolean isDescriptor() {
        return path.toString().matches("/(dev|proc/\\d+(/task/\\d+)?)/fd/\\d+");
    }

    /** Linux would reopen any descriptor for writing, even one through which Java reads its own files. */
    boolean isOpenForWriting() throws IOException {
        return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                && Files.getPosixFilePermissions(path, LinkOption.NOFOLLOW_LINKS)
                        .contains(PosixFilePermission.OWNER_WRITE);
    }

    /** This process's standard output or error, if it is one of those. */
    Optional<FileDescriptor> standardStream() throws IOException {
        if (!isDescriptor()
                || !(path.startsWith("/dev")
                        || path.startsWith(Path.of("/proc/self").toRealPath()))) {
            return Optional.empty();
        }
        return path.endsWith("1")
                ? Optional.of(FileDescriptor.out)
                : path.endsWith("2") ? Optional.of(FileDescriptor.err) : Optional.empty();
    }
}
