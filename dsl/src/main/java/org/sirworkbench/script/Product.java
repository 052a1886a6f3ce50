package org.sirworkbench.script;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.table.TextFile;

/** Facts about this build, and the files that come with it. */
public final class Product {
    /** The name of the product. */
    public static final String NAME = "SIR Workbench";

    private Product() {}

    public static String version() {
        return Objects.requireNonNullElse(Product.class.getPackage().getImplementationVersion(), "development");
    }

    /** The script that a newcomer starts from. */
    public static String starter() {
        return resource("starter.sir");
    }

    /** A text file inside the product. */
    public static String resource(String name) {
        try (InputStream in = Product.class.getResourceAsStream("/org/sirworkbench/" + name)) {
            return TextFile.decode(Objects.requireNonNull(in, name).readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A built-in model as a script that runs. */
    public static String builtIn(String name) {
        return "// " + name + ": " + BuiltIns.description(name) + "\n" + BuiltIns.model(name) + "\nscenario("
                + Printer.quote(name) + ") {\n}\n";
    }
}
