package org.sirworkbench.mcmc;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.rng.RestorableUniformRandomProvider;
import org.sirworkbench.stats.RandomStreams;

/**
 * One Markov chain, with random numbers of its own. Each of its moves is reversible under a {@link Mixture}, so it is
 * accepted by how much more the target than the mixture favours the new point.
 */
@SuppressWarnings("serial")
final class Walker implements Serializable {
    /** The lengths of its steps within one part of the mixture. The first stands for a fresh draw from the whole. */
    static final double[] MOVES = {Double.NaN, 0.9, 0.5, 0.25, 0.1, 0.03, 0.005};

    /** For each move, how often it was tried in this round, and the squared distance that it went. */
    final double[] tried = new double[MOVES.length];

    final double[] gone = new double[MOVES.length];

    double[] values;

    private final RestorableUniformRandomProvider random;
    private double score;
    private Coordinates coordinates;
    private double[] position;
    private Mixture mixture;
    private double[] chances;
    private double fit;
    private double[] shares;
    private double[] spare;
    private double[] distances;
    private int move;
    private double[] proposal;
    private double[] proposed;

    Walker(RestorableUniformRandomProvider random, double[] values, double score) {
        this.random = random;
        this.values = values;
        this.score = score;
    }

    /** One that stands here with the same luck, and has yet to {@link #begin}. */
    Walker copy() {
        return new Walker(RandomStreams.copy(random), values, score);
    }

    /** @param moveChances for each of {@link #MOVES} */
    void begin(Coordinates warps, Mixture proposing, double[] moveChances) {
        coordinates = warps;
        position = coordinates.warped(values);
        mixture = proposing;
        chances = moveChances;
        shares = new double[mixture.parts.size()];
        spare = new double[shares.length];
        distances = new double[shares.length];
        fit = mixture.logDensity(position, shares, distances) + coordinates.logSlope(values);
        Arrays.fill(tried, 0);
        Arrays.fill(gone, 0);
    }

    double[] propose() {
        move = Mixture.pick(random, chances);
        proposal = move == 0
                ? mixture.draw(random)
                : mixture.parts.get(Mixture.pick(random, shares)).step(random, position, MOVES[move]);
        proposed = coordinates.values(proposal);
        return proposed;
    }

    /** @param ruler measures how far a move went */
    void decide(double proposedScore, StudentT ruler) {
        tried[move]++;
        if (proposedScore == Double.NEGATIVE_INFINITY) {
            return;
        }
        double proposedFit = mixture.logDensity(proposal, spare, distances) + coordinates.logSlope(proposed);
        if (Math.log(random.nextDouble()) < proposedScore - proposedFit - (score - fit)) {
            gone[move] += ruler.distance(proposal, position);
            double[] old = shares;
            shares = spare;
            spare = old;
            position = proposal;
            values = proposed;
            score = proposedScore;
            fit = proposedFit;
        }
    }
}
