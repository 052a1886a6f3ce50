package org.sirworkbench.typeset;

import java.awt.Graphics2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.EdgeLabelSideSelection;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
import org.eclipse.elk.alg.layered.options.WrappingStrategy;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.PortConstraints;
import org.eclipse.elk.core.options.PortSide;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkPort;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.sirworkbench.print.FlowChart.Arrow;

/**
 * Places a diagram with the Eclipse Layout Kernel. Births come from above and deaths go below, as in textbooks, so each
 * node that it lays out is a box together with the room for those.
 */
final class DiagramLayout {
    private static final double BOX = 54;
    private static final double STUB = 34;
    private static final double LANE = 13;
    private static final double GAP = 3;
    private static final double WIDEST = 1250;

    final Map<String, Placed> boxes = new LinkedHashMap<>();
    final List<Wire> routes = new ArrayList<>();
    final double width;
    final double height;

    private final Map<String, Typeset> names;
    private final ToDoubleFunction<String> captionWidth;
    private final List<Arrow> arrows;
    private final List<Typeset> labels;
    private final List<String> order = new ArrayList<>();
    private final Map<String, ElkNode> nodes = new HashMap<>();
    private final Map<Integer, ElkEdge> edges = new LinkedHashMap<>();

    /** A formula in the middle of a rectangle. */
    record Placed(Typeset text, Rectangle2D place) {
        static Placed at(Typeset text, double x, double y) {
            return new Placed(text, new Rectangle2D.Double(x, y, text.width(), text.height()));
        }

        void paint(Graphics2D g) {
            text.paint(g, place.getCenterX() - text.width() / 2.0, place.getCenterY() - text.height() / 2.0);
        }
    }

    /** An arrow, from its tail to its head. */
    record Wire(List<Point2D> points, Placed label, boolean tally) {}

    DiagramLayout(
            Map<String, Typeset> names,
            ToDoubleFunction<String> captionWidth,
            List<Arrow> arrows,
            List<Typeset> labels) {
        this.captionWidth = captionWidth;
        this.names = names;
        this.arrows = arrows;
        this.labels = labels;
        Set<String> seen = new HashSet<>();
        names.keySet().forEach(name -> visit(name, seen));
        ElkNode graph = layOut(false);
        graph = graph.getWidth() > WIDEST ? layOut(true) : graph;
        width = graph.getWidth();
        height = graph.getHeight();
        names.keySet().forEach(this::placeBox);
        edges.forEach(this::placeEdge);
    }

    /** Orders the compartments so that only a flow that closes a cycle, such as waning, points back. */
    private void visit(String name, Set<String> seen) {
        if (seen.add(name)) {
            arrows.stream()
                    .filter(arrow -> arrow.from().equals(name) && !arrow.to().isEmpty())
                    .forEach(arrow -> visit(arrow.to(), seen));
            order.add(0, name);
        }
    }

    private ElkNode layOut(boolean wrapped) {
        LayoutMetaDataService.getInstance();
        ElkNode graph = ElkGraphUtil.createGraph();
        graph.setProperty(LayeredOptions.DIRECTION, Direction.RIGHT)
                .setProperty(LayeredOptions.SEPARATE_CONNECTED_COMPONENTS, false)
                .setProperty(LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX)
                .setProperty(LayeredOptions.EDGE_LABELS_SIDE_SELECTION, EdgeLabelSideSelection.ALWAYS_UP)
                .setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 16.0)
                .setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, 16.0)
                .setProperty(LayeredOptions.SPACING_EDGE_LABEL, GAP)
                .setProperty(LayeredOptions.SPACING_NODE_NODE, 18.0)
                .setProperty(LayeredOptions.SPACING_EDGE_NODE, 14.0)
                .setProperty(LayeredOptions.THOROUGHNESS, 30)
                .setProperty(
                        LayeredOptions.WRAPPING_STRATEGY, wrapped ? WrappingStrategy.MULTI_EDGE : WrappingStrategy.OFF)
                .setProperty(LayeredOptions.ASPECT_RATIO, 2.2);
        names.forEach((name, text) -> {
            ElkNode node = ElkGraphUtil.createNode(graph);
            double widest = Math.max(
                    Math.max(
                            label("", name).map(Typeset::width).orElse(0),
                            label(name, "").map(Typeset::width).orElse(0)),
                    boxWidth(name));
            node.setDimensions(
                    widest
                            + 2
                                    * label(name, name)
                                            .map(loop -> loop.width() + GAP)
                                            .orElse(0.0),
                    above(name)
                            + BOX
                            + label(name, "")
                                    .map(death -> STUB + death.height() + GAP)
                                    .orElse(0.0));
            node.setProperty(LayeredOptions.PORT_CONSTRAINTS, PortConstraints.FIXED_POS);
            nodes.put(name, node);
        });
        for (int i = 0; i < arrows.size(); i++) {
            if (isBetween(arrows.get(i))) {
                Arrow arrow = arrows.get(i);
                ElkEdge edge = ElkGraphUtil.createSimpleEdge(
                        port(left(arrow), arrow, PortSide.EAST), port(right(arrow), arrow, PortSide.WEST));
                edge.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, isBack(arrow) || arrow.tally() ? 0 : 10);
                ElkGraphUtil.createLabel("rate", edge)
                        .setDimensions(labels.get(i).width(), labels.get(i).height());
                edges.put(i, edge);
            }
        }
        new LayeredLayoutProvider().layout(graph, new BasicProgressMonitor());
        return graph;
    }

    /** The main flow leaves from the middle of its side, and back flows from above it. */
    private ElkPort port(String name, Arrow arrow, PortSide side) {
        List<Arrow> sharing = arrows.stream()
                .filter(other -> isBetween(other) && (side == PortSide.EAST ? left(other) : right(other)).equals(name))
                .sorted(Comparator.comparing(other -> !isBack(other)))
                .toList();
        long back = sharing.stream().filter(this::isBack).count();
        double middle = back == sharing.size() ? back : (back + sharing.size() - 1) / 2.0;
        double lane = Math.min(LANE, (BOX / 2 - 7) / Math.max(1, Math.max(middle, sharing.size() - 1 - middle)));
        ElkNode node = nodes.get(name);
        ElkPort port = ElkGraphUtil.createPort(node);
        port.setProperty(LayeredOptions.PORT_SIDE, side);
        port.setLocation(
                side == PortSide.EAST ? node.getWidth() : 0,
                above(name) + BOX / 2 + lane * (sharing.indexOf(arrow) - middle));
        return port;
    }

    private void placeBox(String name) {
        ElkNode node = nodes.get(name);
        double x = node.getX() + node.getWidth() / 2;
        double top = node.getY() + above(name);
        boxes.put(
                name,
                new Placed(names.get(name), new Rectangle2D.Double(x - boxWidth(name) / 2, top, boxWidth(name), BOX)));
        label("", name)
                .ifPresent(birth -> route(
                        Placed.at(birth, x - birth.width() / 2.0, node.getY()),
                        x,
                        node.getY() + birth.height() + GAP,
                        x,
                        top));
        label(name, "")
                .ifPresent(death -> route(
                        Placed.at(death, x - death.width() / 2.0, top + BOX + STUB + GAP),
                        x,
                        top + BOX,
                        x,
                        top + BOX + STUB));
        double corner = x + boxWidth(name) / 2 - 8;
        label(name, name)
                .ifPresent(loop -> route(
                        Placed.at(loop, corner + 8, top - loop.height() - GAP),
                        corner - 14,
                        top,
                        corner - 14,
                        top - 22,
                        corner,
                        top - 22,
                        corner,
                        top));
    }

    private void route(Placed label, double... corners) {
        routes.add(new Wire(
                IntStream.range(0, corners.length / 2)
                        .<Point2D>mapToObj(i -> new Point2D.Double(corners[2 * i], corners[2 * i + 1]))
                        .toList(),
                label,
                false));
    }

    private void placeEdge(int index, ElkEdge edge) {
        Arrow arrow = arrows.get(index);
        ElkEdgeSection section = edge.getSections().get(0);
        List<Point2D> points = new ArrayList<>(
                List.of(new Point2D.Double(boxes.get(left(arrow)).place().getMaxX(), section.getStartY())));
        section.getBendPoints().forEach(bend -> points.add(new Point2D.Double(bend.getX(), bend.getY())));
        points.add(new Point2D.Double(boxes.get(right(arrow)).place().getX(), section.getEndY()));
        if (isBack(arrow)) {
            Collections.reverse(points);
        }
        ElkLabel label = edge.getLabels().get(0);
        routes.add(new Wire(points, Placed.at(labels.get(index), label.getX(), label.getY()), arrow.tally()));
    }

    private Optional<Typeset> label(String from, String to) {
        return IntStream.range(0, arrows.size())
                .filter(i ->
                        arrows.get(i).from().equals(from) && arrows.get(i).to().equals(to))
                .mapToObj(labels::get)
                .findFirst();
    }

    private double above(String name) {
        double loop =
                label(name, name).map(text -> Math.max(24, text.height() + GAP)).orElse(0.0);
        return label("", name)
                .map(birth -> Math.max(STUB, loop) + birth.height() + GAP)
                .orElse(loop);
    }

    private double boxWidth(String name) {
        return Math.max(BOX + 10, Math.max(names.get(name).width(), captionWidth.applyAsDouble(name)) + 24);
    }

    static boolean isBetween(Arrow arrow) {
        return !arrow.from().isEmpty() && !arrow.to().isEmpty() && !arrow.from().equals(arrow.to());
    }

    private boolean isBack(Arrow arrow) {
        return order.indexOf(arrow.from()) > order.indexOf(arrow.to());
    }

    private String left(Arrow arrow) {
        return isBack(arrow) ? arrow.to() : arrow.from();
    }

    private String right(Arrow arrow) {
        return isBack(arrow) ? arrow.from() : arrow.to();
    }
}
