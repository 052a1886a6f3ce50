package org.sirworkbench.stochastic;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Random streams that depend only on a seed and an index, so that results are the same on any number of threads. */
public final class Streams {
    private Streams() {}

    public static UniformRandomProvider of(long seed, long index) {
        SplitMix64 mixer = new SplitMix64(new SplitMix64(seed).nextLong() ^ new SplitMix64(~index).nextLong());
        return new XoShiRo256PlusPlus(mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong());
    }
}
