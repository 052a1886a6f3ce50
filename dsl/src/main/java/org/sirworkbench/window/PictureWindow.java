package org.sirworkbench.window;

import java.awt.event.KeyEvent;
import java.util.function.Supplier;
import javax.swing.JFrame;
import javax.swing.JMenu;
import javax.swing.JMenuBar;
import javax.swing.WindowConstants;
import org.sirworkbench.chart.Chart;
import org.sirworkbench.picture.Picture;

/** A window with one picture. */
public final class PictureWindow extends JFrame {
    private static final long serialVersionUID = 1L;

    private transient Supplier<Picture> shown;

    /** Call on the event thread. */
    public PictureWindow(Picture picture) {
        setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        JMenu file = new JMenu("File");
        file.setMnemonic('F');
        Desktop.saveItems(this, this::picture, () -> picture().data()).forEach(file::add);
        file.addSeparator();
        file.add(Keys.item("Close", Keys.menu(KeyEvent.VK_W), this::dispose));
        setJMenuBar(new JMenuBar());
        getJMenuBar().add(file);
        display(picture);
        pack();
        Desktop.fit(this, getSize());
        setVisible(true);
    }

    /** Replaces the picture, leaving the window where it is. */
    public void display(Picture picture) {
        setTitle(picture.title().isBlank() ? "SIR Workbench" : picture.title());
        if (picture instanceof Chart chart) {
            ChartPanel panel = new ChartPanel(chart);
            shown = panel::shown;
            setContentPane(panel);
        } else {
            shown = () -> picture;
            setContentPane(new PicturePanel(picture, 3));
        }
        revalidate();
        repaint();
    }

    public Picture picture() {
        return shown.get();
    }
}
