package org.sirworkbench.explorer;

import java.util.Optional;
import org.sirworkbench.diagnostic.Numbers;
import org.sirworkbench.model.Slider;

/**
 * The scale of a slider.
 *
 * @param step 0 to choose a round one
 */
public record Track(double low, double high, double step) {
    private static final int POSITIONS = 200;
    private static final int MOST_POSITIONS = 100_000;
    private static final double DECADES = 100;

    /** The declared range, or else half the value either way. */
    static Track of(double value, double roomIfZero, Optional<Slider> slider, boolean whole) {
        Optional<Slider> ranged = slider.filter(Slider::hasRange);
        double low = ranged.map(Slider::low).orElse(Math.min(0.5 * value, 1.5 * value));
        double high = ranged.map(Slider::high).orElse(value == 0 ? roomIfZero : Math.max(0.5 * value, 1.5 * value));
        double step = slider.map(Slider::step).filter(given -> given > 0).orElse(whole ? 1.0 : 0.0);
        return new Track(whole ? Math.floor(low) : low, whole ? Math.ceil(high) : high, step).holding(value);
    }

    /** The same, widened if need be to hold a value. */
    public Track holding(double value) {
        double below = value < low && step > 0 ? low - Math.ceil((low - value) / step) * step : Math.min(low, value);
        return new Track(below, Math.max(high, value), step);
    }

    public boolean isLogarithmic() {
        return step == 0 && low > 0 && high >= DECADES * low;
    }

    /** The last position of the slider; the first is 0. */
    public int positions() {
        return isLogarithmic()
                ? POSITIONS
                : (int) Math.min(MOST_POSITIONS, Math.ceil((high - first()) / stride() - 1e-9));
    }

    /** Round values, so that what the slider gives is what its field shows. */
    public double valueAt(int position) {
        if (position <= 0 || position >= positions()) {
            return position <= 0 ? low : high;
        }
        return isLogarithmic()
                ? Double.parseDouble(Numbers.rounded(low * Math.pow(high / low, (double) position / POSITIONS), 3))
                : Double.parseDouble(Numbers.rounded(first() + position * stride(), 12));
    }

    public int positionOf(double other) {
        return (int) Math.round(
                isLogarithmic()
                        ? POSITIONS * Math.log(other / low) / Math.log(high / low)
                        : (other - first()) / stride());
    }

    /** The value from which an even scale counts its positions. */
    public double first() {
        return step > 0 ? low : Math.floor(low / stride()) * stride();
    }

    public double stride() {
        if (step > 0) {
            return Math.max(step, step * Math.ceil((high - low) / step / MOST_POSITIONS));
        }
        double fine = (high - low) / POSITIONS;
        double power = Math.pow(10, Math.floor(Math.log10(fine)));
        return fine / power >= 5 ? 5 * power : fine / power >= 2 ? 2 * power : power;
    }
}
