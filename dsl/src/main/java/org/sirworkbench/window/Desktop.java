package org.sirworkbench.window;

import com.formdev.flatlaf.FlatLightLaf;
import java.awt.AWTError;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JFileChooser;
import javax.swing.JMenuItem;
import javax.swing.JOptionPane;
import javax.swing.SwingUtilities;
import javax.swing.UIManager;
import javax.swing.filechooser.FileNameExtensionFilter;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.picture.FileNames;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.picture.PictureFiles;
import org.sirworkbench.table.Csv;
import org.sirworkbench.table.Table;

/** What all windows share: the look, their size on the screen, and the way they save files. */
public final class Desktop {
    private static Path lastFolder = Path.of("").toAbsolutePath();

    private Desktop() {}

    /** Whether windows can be opened. A display that is named but does not answer counts as none. */
    public static boolean isAvailable() {
        try {
            return !GraphicsEnvironment.isHeadless()
                    && GraphicsEnvironment.getLocalGraphicsEnvironment().getDefaultScreenDevice() != null;
        } catch (AWTError | LinkageError e) {
            return false;
        }
    }

    /** Does something on the event thread and waits for it. */
    public static <T> T call(Supplier<T> work) {
        if (SwingUtilities.isEventDispatchThread()) {
            useLook();
            return work.get();
        }
        AtomicReference<T> result = new AtomicReference<>();
        try {
            SwingUtilities.invokeAndWait(() -> result.set(call(work)));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
        return result.get();
    }

    /** As {@link #call}, also on a thread that has been interrupted, which stays so. */
    public static void callUninterrupted(Runnable work) {
        CompletableFuture.runAsync(
                        work, SwingUtilities.isEventDispatchThread() ? Runnable::run : SwingUtilities::invokeLater)
                .join();
    }

    /** Gives a window this size, or as much of it as the screen has room for. */
    public static void fit(Window window, Dimension wanted) {
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        window.setSize(Math.min(wanted.width, screen.width), Math.min(wanted.height, screen.height));
        window.setLocationByPlatform(true);
        window.setIconImages(Logo.images());
    }

    /** Asks where to save, adding the ending if it is left off and asking before replacing a file. */
    public static Optional<Path> askWhereToSave(Component parent, String name, String ending) {
        JFileChooser chooser = new JFileChooser(lastFolder.toFile());
        chooser.setFileFilter(new FileNameExtensionFilter(ending.toUpperCase(Locale.ROOT) + " files", ending));
        chooser.setSelectedFile(
                lastFolder.resolve(FileNames.safe(name) + "." + ending).toFile());
        if (chooser.showSaveDialog(parent) != JFileChooser.APPROVE_OPTION) {
            return Optional.empty();
        }
        Path chosen = chooser.getSelectedFile().toPath();
        Path file = chosen.toString().toLowerCase(Locale.ROOT).endsWith("." + ending)
                ? chosen
                : Path.of(chosen + "." + ending);
        lastFolder = file.toAbsolutePath().getParent();
        boolean free = !Files.exists(file)
                || JOptionPane.showConfirmDialog(
                                parent, "Replace " + file.getFileName() + "?", "Save", JOptionPane.YES_NO_OPTION)
                        == JOptionPane.YES_OPTION;
        return free ? Optional.of(file) : Optional.empty();
    }

    /** Does something for the user, showing a fault in a dialog. Returns whether it went well. */
    public static boolean attempt(Component parent, Runnable work) {
        try {
            work.run();
            return true;
        } catch (SirException e) {
            JOptionPane.showMessageDialog(parent, e.getMessage(), "SIR Workbench", JOptionPane.ERROR_MESSAGE);
            return false;
        }
    }

    /** The items that save a picture and its numbers. */
    public static List<JMenuItem> saveItems(
            Component parent, Supplier<Picture> picture, Supplier<Optional<Table>> data) {
        BiConsumer<String, Consumer<Path>> ask =
                (ending, save) -> askWhereToSave(parent, picture.get().title(), ending)
                        .ifPresent(file -> attempt(parent, () -> save.accept(file)));
        return List.of(
                Keys.item(
                        "Save as PNG…",
                        Keys.menu(KeyEvent.VK_S),
                        () -> ask.accept("png", file -> PictureFiles.save(picture.get(), file))),
                Keys.item(
                        "Save as SVG…",
                        Keys.menu(KeyEvent.VK_G),
                        () -> ask.accept("svg", file -> PictureFiles.save(picture.get(), file))),
                Keys.item(
                        "Save as PDF…",
                        Keys.menu(KeyEvent.VK_D),
                        () -> ask.accept("pdf", file -> PictureFiles.save(picture.get(), file))),
                Keys.item(
                        "Save as CSV…",
                        Keys.menu(KeyEvent.VK_E),
                        () -> ask.accept(
                                "csv",
                                file -> Csv.write(
                                        data.get()
                                                .orElseThrow(() -> new SirException(
                                                        Code.PICTURE,
                                                        "this picture has no table behind it",
                                                        "save it as PNG or SVG")),
                                        file))));
    }

    private static void useLook() {
        if (!(UIManager.getLookAndFeel() instanceof FlatLightLaf)) {
            FlatLightLaf.setup();
            UIManager.put("ScrollBar.width", 12);
            UIManager.put("Component.focusWidth", 1);
        }
    }
}
