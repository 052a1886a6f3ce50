package org.sirworkbench.chart;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.knowm.xchart.style.AxesChartStyler;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.time.Calendar;

/**
 * The ticks of one axis. XChart chooses and draws those of plain numbers. For dates, powers of ten, categories and the
 * like it only leaves room, and they are drawn here as its styler says.
 */
final class AxisPainter {
    /** In a plot lower than this, XChart packs its labels edge to edge. */
    private static final int CROWDED = 160;

    /** XChart rounds its ticks to ten decimal places. */
    private static final double FINEST = 1e-7;

    private static final int SLANT = 45;
    private static final int MOST_LINES = 3;

    /** Whether the ticks are ours. */
    final boolean own;

    private final Graphics2D g;
    private final AxesChartStyler styler;
    private final Scale scale;
    private final boolean across;
    private final Function<Double, String> chosen;
    private final List<Ticks.Tick> ticks;
    private final int room;
    private final int slant;
    /** The room for each label, if the names of categories are broken into lines; else 0. */
    private final double slot;
    /** Whether each label beside the plot has the height for two lines. */
    private final boolean hasTwoRows;

    /** @param own whether they are ours in any case */
    AxisPainter(Graphics2D g, AxesChartStyler styler, Scale scale, boolean across, Rectangle2D plot, boolean own) {
        this.g = g;
        this.styler = styler;
        this.scale = scale;
        this.across = across;
        Axis axis = scale.axis();
        boolean named = !axis.categories().isEmpty();
        double length = across ? plot.getWidth() : plot.getHeight();
        this.own = own
                || named
                || axis.log()
                || axis.calendar().isPresent()
                || length < CROWDED
                || scale.high() - scale.low() < FINEST * Math.max(1, Math.abs(scale.high()));
        chosen = named ? null : chosen();
        room = Math.max(10, across ? styler.getXAxisTickMarkSpacingHint() : styler.getYAxisTickMarkSpacingHint());
        ticks = (across
                        ? Ticks.across(scale, (int) (length * (named ? 2 : 1) * Plotter.TICK_ROOM / room), this::width)
                        : Ticks.up(scale, length, room * (named ? 0.48 : 0.68)))
                .stream().map(this::relabelled).toList();
        double each = length / Math.max(1, ticks.size()) - 6;
        hasTwoRows = each >= 2 * row();
        boolean crowded = across && named && widest() > each;
        slot = crowded
                        && styler.getXAxisLabelRotation() == 0
                        && ticks.stream()
                                .map(tick -> Pen.wrapped(g, styler.getAxisTickLabelsFont(), tick.label(), each))
                                .allMatch(lines -> lines.size() <= MOST_LINES
                                        && lines.stream().allMatch(line -> width(line) <= each))
                ? each
                : 0;
        slant = !across
                ? 0
                : styler.getXAxisLabelRotation() != 0
                        ? styler.getXAxisLabelRotation()
                        : crowded && slot == 0 ? SLANT : 0;
    }

    int widest() {
        return Ticks.widest(ticks, this::width);
    }

    /** How far the last label may reach past the end of the axis. */
    double overhang() {
        return !scale.axis().categories().isEmpty()
                ? 0
                : Math.max(widest(), width(Ticks.label(scale, Math.rint(scale.value(1))))) / 2;
    }

    /** Tells XChart what to write, or what to leave room for. */
    void lend(Loan loan, Rectangle2D plot, Function<Double, String> usual) {
        String longest = ticks.stream()
                .flatMap(tick -> lines(tick).stream())
                .max(Comparator.comparingDouble(this::width))
                .orElse("0");
        // XChart has no labels of several lines, but leaves their room for an upright one that is as long as they are
        // high.
        int lines = ticks.stream().mapToInt(tick -> lines(tick).size()).max().orElse(1);
        String sample = slot > 0 ? ".".repeat((int) (lines * row() / width("."))) : Plotter.plain(shortened(longest));
        // XChart gives no ticks if both ends read the same, or if there is less room than it would like for one.
        Function<Double, String> format =
                own ? value -> sample + (value > scale.value(0.5) ? " " : "") : chosen == null ? usual : chosen;
        int spacing = (int) Math.max(
                10, Math.min(room, Math.min(across ? plot.getWidth() / 3.5 : room, plot.getHeight() * 0.9)));
        if (across) {
            loan.set(
                    styler::getXAxisTickLabelsFormattingFunction, styler::setXAxisTickLabelsFormattingFunction, format);
            loan.set(styler::getXAxisTickMarkSpacingHint, styler::setXAxisTickMarkSpacingHint, spacing);
            loan.set(styler::getXAxisLabelRotation, styler::setXAxisLabelRotation, slot > 0 ? 90 : slant);
        } else {
            loan.set(
                    styler::getYAxisTickLabelsFormattingFunction, styler::setYAxisTickLabelsFormattingFunction, format);
            loan.set(styler::getYAxisTickMarkSpacingHint, styler::setYAxisTickMarkSpacingHint, spacing);
        }
        if (own && across) {
            loan.set(styler::getXAxisTickLabelsColor, styler::setXAxisTickLabelsColor, Palette.CLEAR);
            loan.set(styler::getXAxisTickMarksColor, styler::setXAxisTickMarksColor, Palette.CLEAR);
            loan.set(styler::isPlotGridVerticalLinesVisible, styler::setPlotGridVerticalLinesVisible, false);
        } else if (own) {
            hide(loan, styler, 0);
            loan.set(styler::isPlotGridHorizontalLinesVisible, styler::setPlotGridHorizontalLinesVisible, false);
        }
    }

    static void hide(Loan loan, AxesChartStyler styler, int axis) {
        loan.set(
                () -> styler.getYAxisGroupTickLabelsColorMap(axis),
                colour -> styler.setYAxisGroupTickLabelsColorMap(axis, colour),
                Palette.CLEAR);
        loan.set(
                () -> styler.getYAxisGroupTickMarksColorMap(axis),
                colour -> styler.setYAxisGroupTickMarksColorMap(axis, colour),
                Palette.CLEAR);
    }

    /** @param last where the page ends */
    void paintBelow(Rectangle2D plot, double last) {
        Font font = styler.getAxisTickLabelsFont();
        double base = plot.getMaxY() + styler.getPlotMargin();
        double middle = base + styler.getAxisTickMarkLength() + styler.getAxisTickPadding() + 0.4 * font.getSize2D();
        for (Ticks.Tick tick : ticks) {
            double at = plot.getX() + tick.share() * plot.getWidth();
            grid(styler.isPlotGridVerticalLinesVisible(), new Line2D.Double(at, plot.getY(), at, plot.getMaxY()));
            if (styler.isXAxisTicksVisible()) {
                stroke(
                        styler.isAxisTicksMarksVisible(),
                        styler.getXAxisTickMarksColor(),
                        new Line2D.Double(at, base, at, base + styler.getAxisTickMarkLength()));
                double half = slant == 0 && slot == 0 ? width(tick.label()) / 2 + 2 : 0;
                Graphics2D turned = (Graphics2D) g.create();
                turned.rotate(-Math.toRadians(slant), at, middle);
                List<String> lines = lines(tick);
                for (int i = 0; i < lines.size(); i++) {
                    Pen.write(
                            turned,
                            font,
                            styler.getXAxisTickLabelsColor(),
                            lines.get(i),
                            Math.max(half, Math.min(at, last - half)),
                            middle + i * row(),
                            slant == 0 ? 0.5 : slant > 0 ? 1 : 0);
                }
                turned.dispose();
            }
        }
        stroke(
                styler.isXAxisTicksVisible() && styler.isAxisTicksLineVisible(),
                styler.getXAxisTickMarksColor(),
                new Line2D.Double(plot.getX(), base, plot.getMaxX(), base));
    }

    /**
     * @param edge where the axis stands
     * @param right whether it is the second axis, which has no grid
     */
    void paintBeside(Rectangle2D plot, double edge, boolean right) {
        int axis = right ? 1 : 0;
        double mark = edge + (right ? 1 : -1) * styler.getAxisTickMarkLength();
        for (Ticks.Tick tick : ticks) {
            double at = plot.getMaxY() - tick.share() * plot.getHeight();
            grid(
                    !right && styler.isPlotGridHorizontalLinesVisible(),
                    new Line2D.Double(plot.getX(), at, plot.getMaxX(), at));
            if (styler.isYAxisTicksVisible()) {
                stroke(
                        styler.isAxisTicksMarksVisible(),
                        styler.getYAxisGroupTickMarksColorMap(axis),
                        new Line2D.Double(edge, at, mark, at));

                List<String> lines = lines(tick);
                for (int i = 0; i < lines.size(); i++) {
                    Pen.write(
                            g,
                            styler.getAxisTickLabelsFont(),
                            styler.getYAxisGroupTickLabelsColorMap(axis),
                            lines.get(i),
                            mark + (right ? 1 : -1) * styler.getAxisTickPadding(),
                            at + (i - (lines.size() - 1) / 2.0) * row(),
                            right ? 0 : 1);
                }
            }
        }
        stroke(
                styler.isYAxisTicksVisible() && styler.isAxisTicksLineVisible(),
                styler.getYAxisGroupTickMarksColorMap(axis),
                new Line2D.Double(edge, plot.getY(), edge, plot.getMaxY()));
    }

    private List<String> lines(Ticks.Tick tick) {
        if (!across) {
            return (hasTwoRows && tick.label().length() >= Tailoring.LONGEST_TICK
                            ? Pen.halved(g, styler.getAxisTickLabelsFont(), tick.label())
                            : List.of(tick.label()))
                    .stream().map(AxisPainter::shortened).toList();
        }
        return slot > 0
                ? Pen.wrapped(g, styler.getAxisTickLabelsFont(), tick.label(), slot)
                : List.of(slant == 0 ? tick.label() : shortened(tick.label()));
    }

    private double row() {
        return 1.2 * styler.getAxisTickLabelsFont().getSize2D();
    }

    /** XChart can leave room for no more. The end stays, for a model's name stands there after its words. */
    private static String shortened(String label) {
        int half = Tailoring.LONGEST_TICK / 2 - 1;
        return label.length() >= Tailoring.LONGEST_TICK
                ? label.substring(0, half) + "…" + label.substring(label.length() - half)
                : label;
    }

    /** The user's way of writing a value; null if there is none. */
    private Function<Double, String> chosen() {
        Function<Double, String> function =
                across ? styler.getXAxisTickLabelsFormattingFunction() : styler.getYAxisTickLabelsFormattingFunction();
        String pattern = Optional.ofNullable(across ? styler.getXAxisDecimalPattern() : styler.getYAxisDecimalPattern())
                .orElse(styler.getDecimalPattern());
        Optional<Calendar> calendar = scale.axis().calendar();
        if (function != null) {
            return function;
        } else if (calendar.isPresent()) {
            return styler.getDatePattern() == null
                    ? null
                    : time -> calendar.get()
                            .date(time)
                            .format(DateTimeFormatter.ofPattern(styler.getDatePattern(), styler.getLocale()));
        }
        return pattern == null
                ? null
                : Tailoring.bounded(
                        new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(styler.getLocale()))::format);
    }

    private Ticks.Tick relabelled(Ticks.Tick tick) {
        return chosen == null || tick.label().isEmpty()
                ? tick
                : new Ticks.Tick(
                        tick.share(),
                        chosen.apply(new BigDecimal(scale.value(tick.share()), new MathContext(12)).doubleValue()));
    }

    private double width(String label) {
        return Pen.width(g, styler.getAxisTickLabelsFont(), label);
    }

    private void grid(boolean shown, Line2D line) {
        if (shown) {
            g.setColor(styler.getPlotGridLinesColor());
            g.setStroke(styler.getPlotGridLinesStroke());
            g.draw(line);
        }
    }

    private void stroke(boolean shown, Color colour, Line2D line) {
        if (shown && colour.getAlpha() > 0) {
            g.setColor(colour);
            g.setStroke(styler.getAxisTickMarksStroke());
            g.draw(line);
        }
    }
}
