package org.sirworkbench.stochastic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.sirworkbench.compile.Routine;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.FlatModel;
import org.sirworkbench.settings.StochasticSettings;
import org.sirworkbench.time.TimeSpan;

/** What all sets of particles of one scenario share. It is compiled once, and shared between threads. */
public final class ParticleModel {
    final Reactions reactions;
    final TimeSpan time;
    final StochasticSettings chance;
    final int[] own;
    final List<? extends Expr> formulas;
    final int marks;
    final Routine readings;

    /** Whether a formula reads a draw of discrete time. */
    final boolean seesDraws;

    /** The cells that anything reads once a run has begun. */
    final BitSet running;

    /** The named flows whose counts a diffusion's normal draws can take below 0. Those are read as 0. */
    final BitSet dipping = new BitSet();

    private final Optional<LanePlan> lanes;

    /**
     * @param own the cells in which each particle has a value of its own
     * @param formulas all that will be read off the particles
     * @param marks from how many separate moments the named flows will be counted
     */
    public ParticleModel(
            Reactions reactions,
            TimeSpan time,
            StochasticSettings chance,
            int[] own,
            List<? extends Expr> formulas,
            int marks) {
        reactions.require(time, chance);
        this.reactions = reactions;
        this.time = time;
        this.chance = chance;
        this.own = own.clone();
        this.formulas = List.copyOf(formulas);
        this.marks = marks;
        FlatModel flat = reactions.flat;
        readings = reactions.events.compiled().routine(formulas);
        List<Expr> read = new ArrayList<>(formulas);
        read.addAll(flat.rates());
        read.addAll(reactions.rates);
        read.addAll(Reactions.readByEvents(flat));
        read.addAll(flat.dynamics().next());
        flat.dynamics().random().forEach(term -> read.addAll(term.arguments()));
        running = flat.reads(read);
        BitSet seen = flat.reads(formulas);
        seesDraws = flat.dynamics().random().stream()
                .anyMatch(term -> seen.get(term.cell().index()));
        for (int flow = 0; diffuses() && flow < reactions.rates.size(); flow++) {
            if (reactions.counted[flow] >= 0) {
                dipping.set(reactions.counted[flow] - flat.compartments().size());
            }
        }
        lanes = LanePlan.of(this);
    }

    boolean diffuses() {
        return chance.method() == StochasticSettings.Method.DIFFUSION;
    }

    /** An amount as a number of people: rounded at random, if they come whole. */
    double people(double amount, UniformRandomProvider random) {
        return reactions.countsWhole(chance) ? SamplePath.whole(amount, random) : amount;
    }

    /** Whether one of the particles' own cells gives only starting values and the times of interventions. */
    public boolean actsOnlyAtStart(int k) {
        return !running.get(own[k]);
    }

    /**
     * Particles at the start, before any event. Starting values that are not whole are rounded at random.
     *
     * @param cells the parameters that all share
     * @param values for each of the own cells, each particle's value; taken over
     */
    public Particles start(double[] cells, double[][] values, int count, long seed, int threads) {
        return lanes.isPresent()
                ? new LaneParticles(this, lanes.get(), cells, values, count, seed, threads)
                : new PathParticles(this, cells, values, count, seed, threads);
    }
}
