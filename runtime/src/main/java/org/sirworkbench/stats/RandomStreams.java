package org.sirworkbench.stats;

import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Random streams that depend only on a seed and an index, so that results are the same on any number of threads. */
public final class RandomStreams {
    private RandomStreams() {}

    public static RestorableUniformRandomProvider of(long seed, long index) {
        SplitMix64 mixer = new SplitMix64(new SplitMix64(seed).nextLong() ^ new SplitMix64(~index).nextLong());
        return new XoShiRo256PlusPlus(mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong());
    }

    /** One that will give the same numbers from here on. */
    public static RestorableUniformRandomProvider copy(RestorableUniformRandomProvider stream) {
        RestorableUniformRandomProvider copy = of(0, 0);
        copy.restoreState(stream.saveState());
        return copy;
    }
}
