package org.sirworkbench.chart;

import java.awt.geom.Line2D;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.stream.DoubleStream;

/** A line in pixels, with NaN between its pieces. */
record Polyline(double[] x, double[] y) {
    private static final double UNSEEN = 0.12;

    /** Drops the points that lie on the straight line between their neighbours (Douglas and Peucker). */
    Polyline simplified() {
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

    /**
     * XChart strokes each segment by itself, which restarts a dash pattern; so the line is cut into its dashes here.
     */
    Polyline dashed(float[] pattern) {
        DoubleStream.Builder xs = DoubleStream.builder();
        DoubleStream.Builder ys = DoubleStream.builder();
        int part = 0;
        double left = pattern[0];
        for (int i = 0; i < x.length; i++) {
            double length = i == 0 ? 0 : Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
            double done = 0;
            for (; length - done > left; left = pattern[++part % pattern.length]) {
                done += left;
                xs.add(x[i - 1] + (x[i] - x[i - 1]) * done / length);
                ys.add(y[i - 1] + (y[i] - y[i - 1]) * done / length);
                if (part % 2 == 0) {
                    xs.add(0);
                    ys.add(Double.NaN);
                }
            }
            left -= Double.isNaN(length) ? 0 : length - done;
            if (part % 2 == 0 || Double.isNaN(x[i] + y[i])) {
                xs.add(x[i]);
                ys.add(y[i]);
            }
        }
        return new Polyline(xs.build().toArray(), ys.build().toArray());
    }

    private int farthest(int from, int to) {
        int farthest = -1;
        double most = UNSEEN * UNSEEN;
        for (int i = from + 1; i < to; i++) {
            double distance = Line2D.ptSegDistSq(x[from], y[from], x[to], y[to], x[i], y[i]);
            if (distance > most) {
                most = distance;
                farthest = i;
            }
        }
        return farthest;
    }
}
