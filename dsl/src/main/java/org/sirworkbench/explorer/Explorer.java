package org.sirworkbench.explorer;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.GridLayout;
import java.awt.Toolkit;
import java.awt.datatransfer.StringSelection;
import java.awt.event.KeyEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.sirworkbench.analysis.Inputs;
import org.sirworkbench.analysis.Simulation;
import org.sirworkbench.analysis.Trajectory;
import org.sirworkbench.batch.Ensemble;
import org.sirworkbench.chart.Axis;
import org.sirworkbench.chart.Style;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.Diagnostic;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.library.BuiltIns;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.ModelText;
import org.sirworkbench.model.Scenario;
import org.sirworkbench.plot.NamedRun;
import org.sirworkbench.typeset.Diagram;
import org.sirworkbench.typeset.Equations;
import org.sirworkbench.window.ChartPanel;
import org.sirworkbench.window.Desktop;
import org.sirworkbench.window.Keys;
import org.sirworkbench.work.Workers;

/** The slider window. Make and use it on the event thread. */
public final class Explorer extends JFrame {
    private static final long serialVersionUID = 1L;
    private static final int LIVE_RUNS = 100;
    private static final int MOST_PINS = 4;
    private static final int SHORT_RUN = 400;
    private static final double COARSE_TOLERANCE = 1e-6;
    private static final int REST_MILLISECONDS = 200;
    private static final Color ERROR = new Color(0xFDE7E4);
    private static final Color WARNING = new Color(0xFFF4D6);

    private final transient LiveSolver solver = new LiveSolver();
    private final transient SeriesView series = new SeriesView(this::refresh);
    private final transient List<View> views = List.of(
            series,
            new PhaseView(this::refresh),
            new StatisticsView(),
            new DataView(),
            new ModelView("Model", shown -> new Equations(shown.model()), true),
            new ModelView("Diagram", shown -> new Diagram(shown.model(), Labels.of(shown)), false));
    private final transient List<NamedRun> pinned = new ArrayList<>();
    private final ControlPanel controls = new ControlPanel(this::refresh);
    private final Timer settling = new Timer(REST_MILLISECONDS, event -> refresh(false));
    private final JTabbedPane tabs = new JTabbedPane();
    private final JTextArea message = Widgets.prose("");
    private final JPanel side = new JPanel(new BorderLayout());
    private final JButton unpin = Widgets.button("Unpin", 'U', this::unpin);
    private JComboBox<String> picker;
    private transient List<NamedRun> scenarios;
    private transient NamedRun current;
    private transient Runnable afterUpdate = () -> {};

    public Explorer(List<NamedRun> scenarios, Style style) {
        super("SIR Workbench explorer");
        setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        views.forEach(view -> tabs.addTab(view.name(), view.component()));
        settling.setRepeats(false);
        tabs.addChangeListener(event -> refresh());
        message.setName("Message");
        message.setBorder(BorderFactory.createEmptyBorder(8, 16, 8, 16));
        message.setVisible(false);
        side.add(Widgets.scrolling(controls), BorderLayout.CENTER);
        side.add(buttons(), BorderLayout.SOUTH);
        side.setPreferredSize(new Dimension(330, 0));
        JPanel main = new JPanel(new BorderLayout());
        main.add(tabs, BorderLayout.CENTER);
        main.add(message, BorderLayout.SOUTH);
        main.setMinimumSize(new Dimension(300, 200));
        add(new JSplitPane(JSplitPane.HORIZONTAL_SPLIT, side, main));
        setJMenuBar(menus());
        setFocusTraversalPolicy(new LayoutFocusTraversalPolicy());
        display(scenarios, style);
        Desktop.fit(this, new Dimension(1280, 700));
        setVisible(true);
    }

    /** Offers other scenarios, leaving the window where it is. */
    public void display(List<NamedRun> offered, Style style) {
        int chosen = picker == null
                ? 0
                : Math.max(0, offered.stream().map(NamedRun::name).toList().indexOf(picker.getSelectedItem()));
        scenarios = offered;
        series.styled(style);
        picker = Widgets.choice("Scenario", offered.stream().map(NamedRun::name).toList(), this::choose);
        picker.setEnabled(offered.size() > 1);
        JPanel top = new JPanel(new BorderLayout());
        top.setBorder(BorderFactory.createEmptyBorder(10, 12, 2, 12));
        top.add(picker);
        Optional.ofNullable(((BorderLayout) side.getLayout()).getLayoutComponent(BorderLayout.NORTH))
                .ifPresent(side::remove);
        side.add(top, BorderLayout.NORTH);
        picker.setSelectedIndex(chosen);
        side.revalidate();
    }

    /** A script that reproduces exactly what is on screen. */
    public String script() {
        Scenario scenario = current.run()
                .inputs()
                .toScenario()
                .derive()
                .name(current.name())
                .chance(current.ensemble().map(Ensemble::chance))
                .build();
        Model model = scenario.model();
        String block = ModelText.of(scenario);
        boolean builtIn = BuiltIns.names().contains(model.name())
                && BuiltIns.model(model.name()).toString().equals(model.toString());
        return builtIn ? block.replaceFirst("\\{\n", "{\n    model '" + model.name() + "'\n") : model + "\n" + block;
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

    private void choose() {
        NamedRun chosen = scenarios.get(picker.getSelectedIndex());
        pinned.removeIf(pin -> !Axis.ofTime(pin.scenario()).equals(Axis.ofTime(chosen.scenario())));
        controls.choose(chosen.run().inputs());
        views.forEach(view -> view.choose(chosen));
        settling.stop();
        refresh(false);
    }

    /** A long run is shown coarsely while a slider moves, and solved in full as soon as it rests. */
    private void refresh() {
        boolean coarse = current != null
                && current.run().trajectory().stepCount() > SHORT_RUN
                && Double.isNaN(current.scenario().solver().rtol())
                && !current.scenario().solver().isFixedStep();
        settling.stop();
        if (coarse) {
            settling.start();
        }
        refresh(coarse);
    }

    private void refresh(boolean coarse) {
        Supplier<Inputs> inputs = controls.inputs();
        String name = (String) picker.getSelectedItem();
        List<NamedRun> pins = List.copyOf(pinned);
        Function<List<NamedRun>, Runnable> plan =
                views.get(tabs.getSelectedIndex()).plan();
        unpin.setEnabled(!pins.isEmpty());
        solver.request(() -> {
            try {
                NamedRun solved = solve(name, inputs.get(), coarse);
                Runnable show = plan.apply(
                        Stream.concat(Stream.of(solved), pins.stream()).toList());
                return () -> {
                    current = solved;
                    show.run();
                    controls.follow(solved.run().inputs());
                    tell(solved.run().warnings(), "");
                };
            } catch (SirException e) {
                return () -> tell(
                        e.diagnostics(), current == null ? "" : " What is shown is from the last values that worked.");
            } catch (OutOfMemoryError e) {
                return () ->
                        tell(List.of(Diagnostic.error(Code.LIMIT, Span.NONE, "out of memory", "shorten the run")), "");
            }
        });
    }

    private static NamedRun solve(String name, Inputs inputs, boolean coarse) {
        Simulation run = coarse
                ? Simulation.of(Trajectory.of(
                        inputs,
                        inputs.scenario()
                                .solver()
                                .withTolerances(
                                        COARSE_TOLERANCE,
                                        inputs.scenario().solver().atol())))
                : Simulation.of(inputs);
        run.trajectory();
        return new NamedRun(
                name,
                run,
                inputs.scenario()
                        .chance()
                        .map(chance -> new Ensemble(
                                inputs, chance.withRuns(Math.min(LIVE_RUNS, chance.runs())), Workers.allCores())));
    }

    private void tell(List<Diagnostic> diagnostics, String more) {
        String text = diagnostics.stream()
                .limit(2)
                .map(said -> (said.isError() ? "Cannot solve: " : "Warning: ") + said.message()
                        + (said.remedy().isEmpty() ? "" : " (" + said.remedy().replace("\n", "; ") + ")") + ".")
                .collect(Collectors.joining("\n"));
        if (!message.getText().equals(text + more)) {
            message.setText(text + more);
            message.setBackground(diagnostics.stream().anyMatch(Diagnostic::isError) ? ERROR : WARNING);
            message.setVisible(!diagnostics.isEmpty());
        }
        afterUpdate.run();
    }

    private void pin() {
        if (current != null) {
            int number = pinned.isEmpty()
                    ? 1
                    : Integer.parseInt(pinned.get(pinned.size() - 1).name().replaceAll("\\D", "")) + 1;
            pinned.add(new NamedRun("Pin " + number, Simulation.of(current.run().inputs()), current.ensemble()));
            if (pinned.size() > MOST_PINS) {
                pinned.remove(0);
            }
            refresh();
        }
    }

    private void unpin() {
        pinned.clear();
        refresh();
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
                        Widgets.button("Reset", 'R', this::choose),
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
                        () -> Optional.ofNullable(current).map(NamedRun::table))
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
