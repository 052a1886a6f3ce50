package org.sirworkbench.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/** Tells a reader that has had enough, such as {@code head}, from a write that has really failed. */
public final class ClosedPipe {
    private ClosedPipe() {}

    /** Java gives no error number, and the system's words vary, so this breaks a pipe of its own and compares. */
    public static boolean caused(IOException failure) {
        try {
            Pipe pipe = Pipe.open();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                pipe.source().close();
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException broken) {
            return Objects.equals(broken.getMessage(), failure.getMessage());
        }
    }
}
