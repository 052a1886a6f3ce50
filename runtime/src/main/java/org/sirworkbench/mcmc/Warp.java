package org.sirworkbench.mcmc;

import java.util.List;
import java.util.stream.DoubleStream;

/** A monotone change of one coordinate. */
public interface Warp {
    /** On a scale that takes two bounds to infinity, a value at this distance is on its bound to ten digits. */
    double FARTHEST = 25;

    /** The nearest position that is no further out than {@link #FARTHEST}. */
    static double within(double position) {
        return Math.max(-FARTHEST, Math.min(FARTHEST, position));
    }

    double warped(double value);

    /** NaN if no value is warped to this. */
    double value(double warped);

    /** The logarithm of how fast the warped coordinate moves with the value. */
    double logSlope(double value);

    /** The powers that can be taken of values no less than this (Box and Cox 1964). */
    static List<Warp> powers(double least) {
        return (least < 0 ? DoubleStream.of(1) : DoubleStream.of(-1, -0.5, 0, 0.5, 1))
                .<Warp>mapToObj(Power::new)
                .toList();
    }

    /** The power 0 is the logarithm. */
    record Power(double power) implements Warp {
        @Override
        public double warped(double value) {
            return power == 0 ? Math.log(value) : Math.pow(value, power) / power;
        }

        @Override
        public double value(double warped) {
            if (power == 1) {
                return warped;
            }
            return power == 0
                    ? Math.exp(warped)
                    : warped * power > 0 ? Math.pow(warped * power, 1 / power) : Double.NaN;
        }

        @Override
        public double logSlope(double value) {
            return power == 1 ? 0 : (power - 1) * Math.log(value);
        }
    }
}
