package org.sirworkbench.explorer.window;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.GridLayout;
import java.awt.Toolkit;
import java.awt.datatransfer.StringSelection;
import java.awt.event.KeyEvent;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JFrame;
import javax.swing.JMenu;
import javax.swing.JMenuBar;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.LayoutFocusTraversalPolicy;
import javax.swing.Timer;
import javax.swing.WindowConstants;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.explorer.Choice;
import org.sirworkbench.explorer.Exploration;
import org.sirworkbench.explorer.Explorer;
import org.sirworkbench.explorer.ExplorerState;
import org.sirworkbench.explorer.Solved;
import org.sirworkbench.model.Labels;
import org.sirworkbench.report.Markdown;
import org.sirworkbench.typeset.Diagram;
import org.sirworkbench.typeset.Equations;
import org.sirworkbench.window.ChartPanel;
import org.sirworkbench.window.Desktop;
import org.sirworkbench.window.Keys;

/** The slider window. Make and use it on the event thread. */
public final class ExplorerWindow extends JFrame {
    private static final long serialVersionUID = 1L;
    private static final int MOST_MESSAGES = 4;
    private static final int SHORT_RUN = 400;
    private static final int REST_MILLISECONDS = 200;
    private static final Color ERROR = new Color(0xFDE7E4);
    private static final Color WARNING = new Color(0xFFF4D6);

    private final transient LiveSolver solver = new LiveSolver();
    private final transient SeriesView series = new SeriesView(this::change);
    private final transient List<View> views = List.of(
            series,
            new PhaseView(this::change),
            new StatisticsView(),
            new DataView(),
            new ModelView("Model", shown -> new Equations(shown.model()), true),
            new ModelView("Diagram", shown -> new Diagram(shown.model(), Labels.of(shown)), false));
    private final ControlPanel controls = new ControlPanel();
    private final Timer settling = new Timer(REST_MILLISECONDS, event -> refresh(false));
    private final JTabbedPane tabs = new JTabbedPane();
    private final JTextArea message = Widgets.prose("");
    private final JPanel side = new JPanel(new BorderLayout());
    private final JButton unpin = Widgets.button("Unpin", 'U', () -> change(ExplorerState::unpinned));
    private final JTextArea about = Widgets.prose("");
    private final JPanel top = new JPanel(new BorderLayout());
    private transient Explorer explorer;
    private transient ExplorerState state = ExplorerState.START;
    private transient Solved current;
    private transient ExplorerState faulty;
    private transient Runnable afterUpdate = () -> {};

    public ExplorerWindow(Exploration offer) {
        super("SIR Workbench explorer");
        setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        views.forEach(view -> tabs.addTab(view.name(), view.component()));
        settling.setRepeats(false);
        tabs.addChangeListener(event -> change(now -> now));
        message.setName("Message");
        message.setBorder(BorderFactory.createEmptyBorder(8, 16, 8, 16));
        message.setVisible(false);
        about.setBorder(BorderFactory.createEmptyBorder(8, 16, 8, 16));
        top.setBorder(BorderFactory.createEmptyBorder(10, 12, 2, 12));
        side.add(top, BorderLayout.NORTH);
        side.add(Widgets.scrolling(controls), BorderLayout.CENTER);
        side.add(buttons(), BorderLayout.SOUTH);
        side.setPreferredSize(new Dimension(360, 0));
        JPanel main = new JPanel(new BorderLayout());
        main.add(about, BorderLayout.NORTH);
        main.add(tabs, BorderLayout.CENTER);
        main.add(message, BorderLayout.SOUTH);
        main.setMinimumSize(new Dimension(300, 200));
        add(new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, side, main));
        setJMenuBar(menus());
        setFocusTraversalPolicy(new LayoutFocusTraversalPolicy());
        display(offer);
        Desktop.fit(this, new Dimension(1280, 700));
        setVisible(true);
    }

    /** Offers other scenarios, leaving the window where it is. */
    public void display(Exploration offer) {
        explorer = new Explorer(offer);
        about.setText(Markdown.plain(offer.text()));
        about.setVisible(!offer.text().isBlank());
        List<String> names = explorer.choices().stream().map(Choice::name).toList();
        int chosen = explorer.choices().indexOf(explorer.choice(state));
        JComboBox<String> picker = Widgets.choice("Scenario", names, chosen, other -> choose(names.get(other)));
        picker.setEnabled(names.size() > 1);
        Widgets.fill(top, List.of(picker));
        choose(names.get(chosen));
    }

    /** A script that reproduces exactly what is on screen. */
    public String script() {
        return current.script();
    }

    /** Hears, on the event thread, each time a result or a fault has been put on screen. */
    public void afterUpdate(Runnable listener) {
        afterUpdate = listener;
    }

    @Override
    public void dispose() {
        settling.stop();
        solver.close();
        super.dispose();
    }

    private void choose(String name) {
        state = state.choosing(name);
        Choice choice = explorer.choice(state);
        controls.choose(choice, this::change);
        views.forEach(view -> view.choose(choice, state));
        settling.stop();
        refresh(false);
    }

    private void reset() {
        controls.choose(explorer.choice(state), this::change);
        change(ExplorerState::reset);
    }

    /** A long run is shown coarsely while a slider moves, and solved in full as soon as it rests. */
    private void change(UnaryOperator<ExplorerState> change) {
        ExplorerState before = state;
        state = change.apply(state);
        boolean coarse = current != null
                && !state.setting().equals(before.setting())
                && current.runs().get(0).run().trajectory().stepCount() > SHORT_RUN;
        settling.stop();
        if (coarse) {
            settling.start();
        }
        refresh(coarse);
    }

    private void refresh(boolean coarse) {
        Explorer solving = explorer;
        ExplorerState asked = state;
        Function<Solved, Runnable> plan = views.get(tabs.getSelectedIndex()).plan();
        unpin.setEnabled(!asked.pins().isEmpty());
        solver.request(() -> {
            try {
                Solved solved = solving.solve(asked, coarse);
                Runnable show = plan.apply(solved);
                List<Diagnostic> warnings = solved.warnings();
                return () -> {
                    current = solved;
                    show.run();
                    tell(warnings, "");
                };
            } catch (SirException e) {
                return () -> {
                    faulty = asked;
                    tell(e.diagnostics(), current == null ? "" : " " + Solved.STALE);
                };
            } catch (OutOfMemoryError e) {
                return () ->
                        tell(List.of(Diagnostic.error(Code.LIMIT, Span.NONE, "out of memory", "shorten the run")), "");
            }
        });
    }

    private void tell(List<Diagnostic> diagnostics, String more) {
        String text = diagnostics.stream().limit(MOST_MESSAGES).map(Solved::say).collect(Collectors.joining("\n"));
        if (!message.getText().equals(text + more)) {
            message.setText(text + more);
            message.setBackground(diagnostics.stream().anyMatch(Diagnostic::isError) ? ERROR : WARNING);
            message.setVisible(!diagnostics.isEmpty());
        }
        afterUpdate.run();
    }

    /** After a fault, what is on screen is not what the sliders say. */
    private void pin() {
        change(now -> now.pinning(now.equals(faulty) && current != null ? current.state() : now));
    }

    private void copyScript() {
        if (current != null) {
            Desktop.attempt(
                    this,
                    () -> Toolkit.getDefaultToolkit()
                            .getSystemClipboard()
                            .setContents(new StringSelection(script()), null));
        }
    }

    private JPanel buttons() {
        JPanel buttons = new JPanel(new GridLayout(2, 2, 6, 6));
        buttons.setBorder(BorderFactory.createEmptyBorder(8, 12, 10, 12));
        Stream.of(
                        Widgets.button("Pin curves", 'P', this::pin),
                        unpin,
                        Widgets.button("Reset", 'R', this::reset),
                        Widgets.button("Copy as script", 'C', this::copyScript))
                .forEach(buttons::add);
        return buttons;
    }

    private JMenuBar menus() {
        JMenu file = new JMenu("File");
        file.setMnemonic('F');
        Desktop.saveItems(
                        this,
                        () -> views.get(tabs.getSelectedIndex())
                                .picture()
                                .or(series::picture)
                                .orElseThrow(),
                        () -> Optional.ofNullable(current).map(Solved::table))
                .forEach(file::add);
        file.addSeparator();
        file.add(Keys.item("Close", Keys.menu(KeyEvent.VK_W), this::dispose));
        JMenu view = new JMenu("View");
        view.setMnemonic('V');
        IntStream.range(0, views.size())
                .forEach(i -> view.add(
                        Keys.item(views.get(i).name(), Keys.menu(KeyEvent.VK_1 + i), () -> tabs.setSelectedIndex(i))));
        JMenu help = new JMenu("Help");
        help.setMnemonic('H');
        help.add(Keys.item(
                "Mouse and keys",
                KeyStroke.getKeyStroke("F1"),
                () -> JOptionPane.showMessageDialog(
                        this,
                        ChartPanel.HELP + "\nTab moves between controls, and the arrow keys move a slider.",
                        "Mouse and keys",
                        JOptionPane.PLAIN_MESSAGE)));
        JMenuBar bar = new JMenuBar();
        Stream.of(file, view, help).forEach(bar::add);
        return bar;
    }
}
