package org.sirworkbench.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;

/** Starts the {@code sir} command. */
public final class Main {
    /** Deep enough for the longest equations that the limits allow. */
    private static final long STACK_BYTES = 256L << 20;

    private Main() {}

    public static void main(String[] arguments) throws InterruptedException {
        // Scripts format numbers too, and should do so the same way everywhere.
        Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
        Rehearsal.startIfCoreIsSpare();
        Terminal terminal =
                Terminal.of(new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err));
        System.setOut(terminal.out());
        System.setErr(terminal.err());
        AtomicInteger status = new AtomicInteger(1);
        Thread work = new Thread(null, () -> status.set(SirCommand.execute(terminal, arguments)), "sir", STACK_BYTES);
        work.start();
        work.join();
        ClassArchive.ofProcess().ifPresent(archive -> archive.request(ClassArchive.isInUse()));
        System.exit(status.get());
    }
}
