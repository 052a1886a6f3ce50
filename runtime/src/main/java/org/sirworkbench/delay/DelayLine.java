package org.sirworkbench.delay;

import java.util.ArrayList;
import java.util.List;

/**
 * The past of one formula, kept under the times at which it will be read. A jump at T is then read at just the number T
 * + lag, for which the run stops, whatever the rounding.
 */
final class DelayLine {
    final double lag;

    private final List<ChebyshevPiece> pieces;

    DelayLine(double lag, List<ChebyshevPiece> pieces) {
        this.lag = lag;
        this.pieces = new ArrayList<>(pieces);
    }

    DelayLine copy() {
        return new DelayLine(lag, pieces);
    }

    /** The part that is read between two times. */
    DelayLine between(double from, double to) {
        return new DelayLine(lag, pieces.subList(indexAt(from), indexAt(to) + 1));
    }

    /** Adds what the formula was from one time to another. */
    void add(double from, double to, double[] coefficients, double logWeight) {
        if (to + lag > from + lag) {
            pieces.add(new ChebyshevPiece(from + lag, to + lag, coefficients, logWeight));
        }
    }

    /** Forgets what has been read, now and then. */
    void pass(double t) {
        int read = indexAt(t);
        if (read > pieces.size() / 2) {
            pieces.subList(0, read).clear();
        }
    }

    /** @param hazard the integral of the hazard so far; 0 for a plain delay */
    double value(double t, double hazard) {
        ChebyshevPiece piece = pieces.get(indexAt(t));
        return piece.value(t) * survival(piece.logWeight(), hazard);
    }

    double slope(double t, double hazard) {
        ChebyshevPiece piece = pieces.get(indexAt(t));
        return piece.slope(t) * survival(piece.logWeight(), hazard);
    }

    /** The integral of all that is still to be read. */
    double pending(double t, double hazard) {
        double sum = 0;
        for (ChebyshevPiece piece : pieces.subList(indexAt(t), pieces.size())) {
            sum += piece.integralFrom(t) * survival(piece.logWeight(), hazard);
        }
        return sum;
    }

    /** Multiplies all that it holds by the exponential of this. */
    void scale(double logFactor) {
        pieces.replaceAll(piece ->
                new ChebyshevPiece(piece.from(), piece.to(), piece.coefficients(), piece.logWeight() + logFactor));
    }

    private static double survival(double logWeight, double hazard) {
        return logWeight == hazard ? 1 : Math.exp(logWeight - hazard);
    }

    /** The last piece that has begun, or else the first. */
    private int indexAt(double t) {
        int low = 0;
        int high = pieces.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (pieces.get(middle).from() <= t) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
