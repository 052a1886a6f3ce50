package org.sirworkbench.model;

import java.util.Map;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.Diagnostics;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Printer;

/** Values given by name within one block. */
final class Settings {
    private Settings() {}

    /** Adds a setting; giving a name twice in one block is a fault. */
    static void put(Map<String, Equation> settings, Equation setting, Diagnostics found) {
        Equation first = settings.put(setting.name(), setting);
        if (first != null) {
            found.add(twice(setting.target(), first.target(), "given a value"));
        }
    }

    static Diagnostic twice(Name second, Name first, String what) {
        return Diagnostic.error(
                        Code.CONFLICT,
                        second.at(),
                        "'" + Printer.print(second) + "' is " + what + " twice",
                        "keep one of them, or rename one")
                .also(first.at(), "the first is here");
    }
}
