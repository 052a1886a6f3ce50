package org.sirworkbench.chart;

import org.knowm.xchart.style.Styler.LegendPosition;

/** Where a chart's legend stands. */
public enum LegendPlace {
    TOP,
    BOTTOM,
    RIGHT,
    TOP_LEFT,
    TOP_RIGHT,
    BOTTOM_LEFT,
    BOTTOM_RIGHT,
    NONE;

    /** Null where XChart has no such place, or could not wrap its one row. */
    LegendPosition inXChart() {
        return switch (this) {
            case RIGHT -> LegendPosition.OutsideE;
            case TOP_LEFT -> LegendPosition.InsideNW;
            case TOP_RIGHT -> LegendPosition.InsideNE;
            case BOTTOM_LEFT -> LegendPosition.InsideSW;
            case BOTTOM_RIGHT -> LegendPosition.InsideSE;
            case TOP, BOTTOM, NONE -> null;
        };
    }

    boolean isInside() {
        return this != RIGHT && inXChart() != null;
    }
}
