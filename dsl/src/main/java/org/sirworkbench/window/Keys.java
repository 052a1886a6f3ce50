package org.sirworkbench.window;

import java.awt.Toolkit;
import javax.swing.JComponent;
import javax.swing.JMenuItem;
import javax.swing.KeyStroke;

/** Keyboard shortcuts. */
public final class Keys {
    private Keys() {}

    /** A letter with Ctrl, or with Command on a Mac. */
    public static KeyStroke menu(int key) {
        return KeyStroke.getKeyStroke(key, Toolkit.getDefaultToolkit().getMenuShortcutKeyMaskEx());
    }

    /** Binds a key for when the component has the focus. */
    public static void bind(JComponent component, String key, Runnable action) {
        component.registerKeyboardAction(event -> action.run(), KeyStroke.getKeyStroke(key), JComponent.WHEN_FOCUSED);
    }

    /** @param key null for no shortcut */
    public static JMenuItem item(String text, KeyStroke key, Runnable action) {
        JMenuItem item = new JMenuItem(text);
        item.putClientProperty("html.disable", true);
        item.setAccelerator(key);
        item.addActionListener(event -> action.run());
        return item;
    }
}
