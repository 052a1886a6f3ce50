package org.sirworkbench.typeset;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.Labels;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Stay;
import org.sirworkbench.picture.Palette;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.print.FlowChart;
import org.sirworkbench.print.FlowEquations;

/** A model's compartments and labelled flows, laid out automatically. */
public final class Diagram implements Picture {
    private static final int MOST_COMPARTMENTS = 200;
    private static final int WIDEST_LABEL = 170;
    private static final float LABEL_SIZE = 17;
    private static final double HEAD = 10;
    private static final int EDGE = 12;
    private static final Font CAPTION = Pen.BODY.deriveFont(13f);
    private static final double CAPTION_ROW = 18;

    private final Model model;
    private final Labels labels;
    private final List<FlowChart.Arrow> arrows;
    private final List<Typeset> footnotes = new ArrayList<>();
    private final DiagramLayout layout;

    public Diagram(Model model, Labels labels) {
        if (model.compartments().size() > MOST_COMPARTMENTS) {
            throw new SirException(
                    Code.LIMIT,
                    "a diagram shows at most " + MOST_COMPARTMENTS + " compartments, which is the limit",
                    "use strata for compartments that repeat");
        }
        this.model = model;
        this.labels = labels;
        arrows = FlowChart.of(model);
        Map<String, Typeset> names = new LinkedHashMap<>();
        FlowEquations.of(model)
                .forEach(line -> names.putIfAbsent(line.name(), new Typeset(Tex.of(line.target()), line.name(), 24)));
        // A box has one arrow in from outside, one out and one loop, each with a row for every flow that takes it.
        Map<Object, List<FlowChart.Arrow>> drawn = new LinkedHashMap<>();
        arrows.forEach(arrow -> drawn.computeIfAbsent(
                        DiagramLayout.isBetween(arrow) ? arrow : List.of(arrow.from(), arrow.to()),
                        key -> new ArrayList<>())
                .add(arrow));
        layout = new DiagramLayout(
                names,
                this::captionWidth,
                drawn.values().stream().map(flows -> flows.get(0)).toList(),
                drawn.values().stream().map(this::label).toList());
    }

    /** The places of all boxes and labels. None overlaps another. */
    public List<Rectangle2D> occupied() {
        return Stream.concat(
                        layout.boxes.values().stream().map(DiagramLayout.Placed::place),
                        layout.routes.stream().map(route -> route.label().place()))
                .toList();
    }

    /** The corners of each arrow. */
    public List<List<Point2D>> paths() {
        return layout.routes.stream().map(DiagramLayout.Wire::points).toList();
    }

    @Override
    public double typeSize() {
        return LABEL_SIZE;
    }

    @Override
    public Dimension size() {
        return new Dimension(
                (int) Math.max(
                        layout.width,
                        footnotes.stream()
                                .mapToInt(note -> note.width() + 2 * EDGE)
                                .max()
                                .orElse(0)),
                (int) layout.height
                        + footnotes.stream()
                                .mapToInt(note -> note.height() + EDGE)
                                .sum());
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        Pen.begin(g, width, height);
        layout.routes.forEach(route -> arrow(g, route));
        Map<String, Color> colours = Palette.ofNames(model.compartments());
        layout.boxes.forEach((name, box) -> {
            Rectangle2D place = box.place();
            Shape outline = new RoundRectangle2D.Double(
                    place.getX(), place.getY(), place.getWidth(), place.getHeight(), 14, 14);
            g.setColor(Palette.pale(colours.get(name), 0.85));
            g.fill(outline);
            g.setColor(colours.get(name));
            g.setStroke(Pen.stroke(2, 0));
            g.draw(outline);
            labels.find(name).ifPresentOrElse(words -> captioned(g, box, words), () -> box.paint(g));
        });
        double y = layout.height;
        for (Typeset note : footnotes) {
            note.paint(g, EDGE, y);
            y += note.height() + EDGE;
        }
    }

    @Override
    public String title() {
        return model.name().isEmpty() ? "Flow diagram" : model.name() + ": flow diagram";
    }

    @Override
    public String description() {
        return arrows.stream()
                        .map(arrow -> (arrow.from().isEmpty()
                                        ? "into " + arrow.to()
                                        : arrow.to().isEmpty()
                                                ? "out of " + arrow.from()
                                                : arrow.groups().isEmpty()
                                                        ? arrow.from() + " to " + arrow.to()
                                                        : arrow.groups().stream()
                                                                .map(Printer::print)
                                                                .collect(Collectors.joining(" to ")))
                                + (arrow.stay().isPresent() ? " " : " at ")
                                + plain(arrow))
                        .collect(Collectors.joining("; ", "Flows: ", "."))
                + model.compartments().stream()
                        .flatMap(name -> labels.find(name).map(words -> " " + name + ": " + words + ".").stream())
                        .collect(Collectors.joining());
    }

    @Override
    public boolean needsOutlines() {
        return true;
    }

    private double captionWidth(String name) {
        return CAPTION.getStringBounds(labels.find(name).orElse(""), new FontRenderContext(null, true, true))
                .getWidth();
    }

    /** The words go under the symbol. */
    private static void captioned(Graphics2D g, DiagramLayout.Placed box, String words) {
        Rectangle2D place = box.place();
        Rectangle2D top =
                new Rectangle2D.Double(place.getX(), place.getY(), place.getWidth(), place.getHeight() - CAPTION_ROW);
        new DiagramLayout.Placed(box.text(), top).paint(g);
        Pen.write(g, CAPTION, Palette.INK, words, place.getCenterX(), top.getMaxY() + CAPTION_ROW / 4, 0.5);
    }

    private static String plain(FlowChart.Arrow arrow) {
        return arrow.stay()
                .map(stay -> Tex.plain(stay)
                        + (stay.share().equals(Num.ONE) ? "" : ", a share " + Printer.print(stay.share())))
                .orElseGet(() -> Printer.print(arrow.rate()));
    }

    /** A stay in short rows, to fit beside its arrow. */
    private static String brief(Stay stay) {
        List<String> lines = new ArrayList<>();
        lines.add((stay.stages().isPresent() ? "\\text{mean stay }" : "\\text{after }") + Tex.of(stay.mean()));
        stay.stages().ifPresent(count -> lines.add(Tex.of(count) + "\\text{ stages}"));
        if (!stay.share().equals(Num.ONE)) {
            lines.add("\\text{share }" + Tex.of(stay.share()));
        }
        return "\\begin{array}{c}" + String.join("\\\\", lines) + "\\end{array}";
    }

    /** A long rate gets a short name, and is written out under the diagram. */
    private Typeset label(List<FlowChart.Arrow> flows) {
        List<String> rows = flows.stream()
                .map(arrow -> (flows.size() == 1 || arrow.groups().isEmpty()
                                ? ""
                                : arrow.groups().stream().map(Tex::of).collect(Collectors.joining("\\to ", "", ":\\ ")))
                        + arrow.stay().map(Diagram::brief).orElseGet(() -> Tex.of(arrow.rate())))
                .toList();
        String tex = rows.size() == 1
                ? rows.get(0)
                : "\\begin{array}{" + (flows.get(0).groups().isEmpty() ? "c" : "l") + "}" + String.join("\\\\", rows)
                        + "\\end{array}";
        String plain = flows.stream().map(Diagram::plain).collect(Collectors.joining("; "));
        Typeset label = new Typeset(tex, plain, LABEL_SIZE);
        if (label.width() <= WIDEST_LABEL) {
            return label;
        }
        String number = "(" + (footnotes.size() + 1) + ")";
        footnotes.add(new Typeset(number + "\\quad " + tex, number + " " + plain, LABEL_SIZE));
        return new Typeset(number, number, LABEL_SIZE);
    }

    private static void arrow(Graphics2D g, DiagramLayout.Wire route) {
        List<Point2D> points = route.points();
        Point2D tip = points.get(points.size() - 1);
        Point2D before = points.get(points.size() - 2);
        double angle = Math.atan2(tip.getY() - before.getY(), tip.getX() - before.getX());
        Path2D path = new Path2D.Double();
        path.moveTo(points.get(0).getX(), points.get(0).getY());
        points.subList(1, points.size() - 1).forEach(point -> path.lineTo(point.getX(), point.getY()));
        path.lineTo(tip.getX() - 0.8 * HEAD * Math.cos(angle), tip.getY() - 0.8 * HEAD * Math.sin(angle));
        g.setColor(Palette.MUTED);
        g.setStroke(Pen.stroke(1.5, route.tally() ? 4 : 0));
        g.draw(path);
        Pen.arrowhead(g, tip.getX(), tip.getY(), angle, HEAD);
        route.label().paint(g);
    }
}
