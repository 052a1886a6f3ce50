package org.sirworkbench.chart;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** A line in pixels, with NaN between its pieces. */
public record Polyline(double[] x, double[] y) {
    private static final double UNSEEN = 0.12;
    private static final int FAR = 3;
    private static final int ARROWS = 6;

    /** @param angle clockwise from the right */
    public record Arrowhead(double x, double y, double angle) {}

    /** A mark's points in pixels from the plot's lower left corner. */
    public static Polyline of(double[] x, double[] y, Scale across, Scale up, int width, int height) {
        double[] xs = new double[x.length];
        double[] ys = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            xs[i] = width * Math.max(-1e3, Math.min(1e3, across.share(x[i])));
            ys[i] = Double.isNaN(xs[i]) ? Double.NaN : height * Math.max(-FAR, Math.min(FAR, up.share(y[i])));
        }
        return new Polyline(xs, ys);
    }

    /** The outline between this and an upper edge. On a log axis a band that reaches zero runs off the bottom. */
    public Polyline band(Polyline high, int height) {
        int n = x.length;
        double[] xs = new double[2 * n];
        double[] ys = new double[2 * n];
        for (int i = 0; i < n; i++) {
            xs[i] = x[i];
            xs[2 * n - 1 - i] = x[i];
            ys[i] = Double.isNaN(y[i]) ? -height : y[i];
            ys[2 * n - 1 - i] = Double.isNaN(high.y[i]) ? -height : high.y[i];
        }
        return new Polyline(xs, ys).simplified();
    }

    /** A few, evenly spaced along the line. */
    public List<Arrowhead> arrows() {
        double[] lengths = new double[x.length];
        for (int i = 1; i < lengths.length; i++) {
            double length = Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
            lengths[i] = lengths[i - 1] + (Double.isNaN(length) ? 0 : length);
        }
        List<Arrowhead> arrows = new ArrayList<>();
        for (int i = 1; i < lengths.length; i++) {
            if (lengths[i] > (arrows.size() + 0.5) * Math.max(40, lengths[lengths.length - 1] / ARROWS)
                    && lengths[i] > lengths[i - 1]) {
                arrows.add(new Arrowhead(x[i], y[i], Math.atan2(y[i - 1] - y[i], x[i] - x[i - 1])));
            }
        }
        return arrows;
    }

    /** Drops the points that lie on the straight line between their neighbours (Douglas and Peucker). */
    public Polyline simplified() {
        BitSet kept = new BitSet();
        Deque<int[]> pending = new ArrayDeque<>();
        int start = 0;
        for (int i = 0; i <= x.length; i++) {
            if (i == x.length || Double.isNaN(x[i] + y[i])) {
                kept.set(start);
                kept.set(Math.max(start, i - 1), i + 1);
                pending.push(new int[] {start, i - 1});
                start = i + 1;
            }
        }
        while (!pending.isEmpty()) {
            int[] ends = pending.pop();
            int farthest = farthest(ends[0], ends[1]);
            if (farthest >= 0) {
                kept.set(farthest);
                pending.push(new int[] {ends[0], farthest});
                pending.push(new int[] {farthest, ends[1]});
            }
        }
        int[] points = kept.get(0, x.length).stream().toArray();
        return new Polyline(
                Arrays.stream(points).mapToDouble(i -> x[i]).toArray(),
                Arrays.stream(points).mapToDouble(i -> y[i]).toArray());
    }

    private int farthest(int from, int to) {
        int farthest = -1;
        double most = UNSEEN * UNSEEN;
        double dx = from < to ? x[to] - x[from] : 0;
        double dy = from < to ? y[to] - y[from] : 0;
        double length = dx * dx + dy * dy;
        for (int i = from + 1; i < to; i++) {
            double along = length == 0 ? 0 : ((x[i] - x[from]) * dx + (y[i] - y[from]) * dy) / length;
            along = Math.max(0, Math.min(1, along));
            double offX = x[i] - x[from] - along * dx;
            double offY = y[i] - y[from] - along * dy;
            double distance = offX * offX + offY * offY;
            if (distance > most) {
                most = distance;
                farthest = i;
            }
        }
        return farthest;
    }
}
