package org.sirworkbench.typeset;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Op;
import org.sirworkbench.expr.Printer;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Model;
import org.sirworkbench.model.Stay;
import org.sirworkbench.picture.Pen;
import org.sirworkbench.picture.Picture;
import org.sirworkbench.print.FlowEquations;

/** A model's equations, typeset. Flows are gathered into one equation for each compartment. */
public final class Equations implements Picture {
    private static final float SIZE = 20;
    private static final int EDGE = 12;
    private static final int GAP = 8;
    private static final int WIDEST = 640;

    private final Model model;
    private final List<Row> rows = new ArrayList<>();
    private final List<String> plain = new ArrayList<>();

    private record Row(Typeset left, Typeset right) {
        int ascent() {
            return Math.max(left.ascent(), right.ascent());
        }

        int height() {
            return ascent() + Math.max(left.height() - left.ascent(), right.height() - right.ascent()) + GAP;
        }
    }

    public Equations(Model model) {
        this.model = model;
        for (Equation line : FlowEquations.of(model)) {
            String plain = Printer.print(line.target());
            if (model.next().isEmpty()) {
                add("\\dfrac{d" + Tex.of(line.target()) + "}{dt}", "d" + plain + "/dt", line.value());
            } else {
                add(Tex.of(line.target()) + "(t+1)", plain + "(t + 1)", line.value());
            }
        }
        FlowEquations.definitions(model)
                .forEach(line -> add(Tex.of(line.target()), Printer.print(line.target()), line.value()));
        Set<String> read = Stream.concat(FlowEquations.of(model).stream(), model.definitions().stream())
                .flatMap(line -> line.value().find(Name.class).stream())
                .map(Name::name)
                .collect(Collectors.toSet());
        model.flows()
                .forEach(flow -> flow.name()
                        .filter(name -> read.contains(name.name()))
                        .ifPresent(name -> add(Tex.of(name), name.name(), FlowEquations.rate(flow, model))));
        Set<Name> explained = new HashSet<>();
        model.flows().stream()
                .filter(flow -> flow.stay().isPresent() && explained.add(FlowEquations.ending(flow)))
                .forEach(flow -> explain(
                        FlowEquations.ending(flow),
                        flow.from().get(0).compartment(),
                        flow.stay().get()));
    }

    private void explain(Name ending, Name source, Stay stay) {
        String words = "those who leave " + Printer.print(source) + " " + Tex.plain(stay);
        plain.add(Printer.print(ending) + " = " + words);
        rows.add(new Row(
                new Typeset(Tex.of(ending), ending.name(), SIZE),
                new Typeset(
                        "{}=\\text{those who leave }" + Tex.of(source) + "\\ " + Tex.of(stay), "= " + words, SIZE)));
    }

    @Override
    public double typeSize() {
        return SIZE;
    }

    @Override
    public Dimension size() {
        return new Dimension(
                2 * EDGE
                        + leftWidth()
                        + rows.stream()
                                .mapToInt(row -> row.right().width())
                                .max()
                                .orElse(0),
                2 * EDGE + rows.stream().mapToInt(Row::height).sum());
    }

    @Override
    public void paint(Graphics2D g, int width, int height) {
        Pen.begin(g, width, height);
        int y = EDGE + GAP / 2;
        int middle = EDGE + leftWidth();
        for (Row row : rows) {
            row.left()
                    .paint(
                            g,
                            middle - row.left().width(),
                            y + row.ascent() - row.left().ascent());
            row.right().paint(g, middle, y + row.ascent() - row.right().ascent());
            y += row.height();
        }
    }

    @Override
    public String title() {
        return model.name().isEmpty() ? "Equations" : model.name() + ": equations";
    }

    @Override
    public String description() {
        return String.join("; ", plain);
    }

    @Override
    public boolean needsOutlines() {
        return true;
    }

    private int leftWidth() {
        return rows.stream().mapToInt(row -> row.left().width()).max().orElse(0);
    }

    /** A long sum goes on over further rows. */
    private void add(String left, String name, Expr value) {
        plain.add(name + " = " + Printer.print(value));
        Deque<String> terms = new ArrayDeque<>();
        Expr rest = value;
        while (rest instanceof Call call && (call.op() == Op.ADD || call.op() == Op.SUB)) {
            terms.push(call.op().symbol()
                    + Tex.within(call.part(1), Tex.of(call.part(1)).startsWith("-") ? Op.ATOM : Op.MUL.precedence()));
            rest = call.part(0);
        }
        String head = left;
        String row = "{}=" + Tex.within(rest, terms.isEmpty() ? 0 : Op.ADD.precedence());
        for (String term : terms) {
            if (new Typeset(row + term, "", SIZE).width() > WIDEST) {
                rows.add(new Row(new Typeset(head, name, SIZE), new Typeset(row, "= " + Printer.print(value), SIZE)));
                head = "\\,";
                row = "\\quad{}";
            }
            row += term;
        }
        rows.add(new Row(new Typeset(head, name, SIZE), new Typeset(row, "= " + Printer.print(value), SIZE)));
    }
}
