package org.sirworkbench.page;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.sirworkbench.explorer.ExplorerState;

/** The views of a page. */
public enum Tab {
    SERIES("Time series"),
    PHASE("Phase plane"),
    STATISTICS("Statistics"),
    TABLE("Table"),
    EQUATIONS("Equations"),
    DIAGRAM("Diagram");

    final String label;

    Tab(String label) {
        this.label = label;
    }

    public static Tab of(ExplorerState state) {
        return Arrays.stream(values())
                .filter(tab -> state.get(ExplorerState.VIEW).equals(Optional.of(tab.key())))
                .findFirst()
                .orElse(SERIES);
    }

    /** Its name in the address. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
