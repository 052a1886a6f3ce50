package org.sirworkbench.generated;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.model.Flow;

/** Those who enter a fixed stay all at once, for the {@link Reference}. */
final class PlainCohorts {
    private final PlainEquations model;
    private final List<Place> places = new ArrayList<>();
    private final PriorityQueue<Cohort> waiting = new PriorityQueue<>(Comparator.comparingDouble(Cohort::due));

    private record Place(int position, int hazard, double length, List<Flow> exits, Map<String, Integer> scope) {}

    /** @param weight its size, had there been no hazard so far */
    private record Cohort(double due, Place place, double weight) {}

    PlainCohorts(Recipe recipe, PlainEquations model) {
        this.model = model;
        for (String name : recipe.compartments()) {
            List<Flow> exits = WrittenOut.exits(recipe, name);
            if (!exits.isEmpty() && exits.get(0).stay().orElseThrow().stages().isEmpty()) {
                Name source = exits.get(0).from().get(0).compartment();
                model.scopes(true)
                        .forEach(scope -> places.add(new Place(
                                model.positions.get(model.key(source, scope)),
                                model.positions.get(model.key(source.renamed(WrittenOut.HAZARD + name), scope)),
                                model.compile(exits.get(0).stay().orElseThrow().mean(), scope)
                                        .getAsDouble(),
                                exits,
                                scope)));
            }
        }
    }

    double next() {
        return waiting.isEmpty() ? Double.POSITIVE_INFINITY : waiting.peek().due;
    }

    /** Hears of a sudden change: those who came are a cohort, and those who went are so much more hazard. */
    void changed(double t, double[] before, double[] state) {
        for (Place place : places) {
            double gain = state[place.position] - before[place.position];
            if (gain > 0) {
                waiting.add(new Cohort(t + place.length, place, gain * Math.exp(state[place.hazard])));
            } else if (gain < 0) {
                state[place.hazard] -= Math.log(state[place.position] / before[place.position]);
            }
        }
    }

    void release(double t, double[] state) {
        while (next() <= t) {
            Cohort cohort = waiting.remove();
            double people = cohort.weight * Math.exp(-state[cohort.place.hazard]);
            state[cohort.place.position] -= people;
            double[] before = state.clone();
            for (Flow exit : cohort.place.exits) {
                double moved = people
                        * model.compile(exit.stay().orElseThrow().share(), cohort.place.scope)
                                .getAsDouble();
                Stream.concat(exit.name().stream(), exit.to().stream().map(Flow.Party::compartment))
                        .map(name -> model.positions.containsKey(model.key(name, cohort.place.scope))
                                ? name
                                : name.renamed(name.name() + "_0"))
                        .forEach(name -> state[model.positions.get(model.key(name, cohort.place.scope))] += moved);
            }
            changed(t, before, state);
        }
    }
}
