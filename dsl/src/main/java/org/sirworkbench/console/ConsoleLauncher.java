package org.sirworkbench.console;

/**
 * Opens the console apart from the user's own GroovyConsole. That reads and writes Java's preferences all through its
 * code, from the moment its class is loaded, and its constructor runs ~/.groovy/OutputTransforms.groovy.
 */
public final class ConsoleLauncher {
    private static final String HOME = "user.home";

    private ConsoleLauncher() {}

    /** Call it on the event thread. */
    public static SirConsole open() {
        System.setProperty("java.util.prefs.PreferencesFactory", MemoryPreferences.class.getName());
        String home = System.getProperty(HOME);
        SirConsole console;
        System.setProperty(HOME, System.getProperty("java.home"));
        try {
            console = new SirConsole();
        } finally {
            System.setProperty(HOME, home);
        }
        console.open();
        return console;
    }
}
