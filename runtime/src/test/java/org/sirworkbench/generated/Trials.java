package org.sirworkbench.generated;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.expr.Algebra;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.expr.Expr.Call;
import org.sirworkbench.expr.Expr.External;
import org.sirworkbench.expr.Expr.Name;
import org.sirworkbench.expr.Expr.Num;
import org.sirworkbench.expr.Op;
import org.sirworkbench.model.Equation;
import org.sirworkbench.model.Flow;
import org.sirworkbench.settings.SolverMethod;

/** Runs one of the checks on generated models, and shrinks a model that fails it. */
public final class Trials {
    /** Each check by its name. */
    public static final Map<String, Consumer<Twins>> CHECKS = checks();

    private Trials() {}

    private static Map<String, Consumer<Twins>> checks() {
        Map<String, Consumer<Twins>> checks = new LinkedHashMap<>();
        for (SolverMethod method : SolverMethod.values()) {
            checks.put(
                    method.toString(),
                    method.isFixedStep() ? twins -> twins.fixedStep(method) : twins -> twins.method(method));
        }
        checks.put("tree walker", Twins::treeWalker);
        checks.put("peaks and durations", Twins::peaksAndDurations);
        checks.put("one lane", twins -> twins.lanes(1, SolverMethod.AUTO));
        checks.put("many lanes", twins -> twins.lanes(30, SolverMethod.AUTO));
        checks.put("stiff lanes", twins -> twins.lanes(20, SolverMethod.STIFF));
        checks.put("exact", twins -> twins.chance(true));
        checks.put("binomial", twins -> twins.chance(false));
        checks.put("discrete time", Twins::steps);
        checks.put("copies", Twins::copies);
        checks.put("bytes", Twins::bytes);
        checks.put("observe", Twins::observe);
        checks.put("jacobian", Twins::jacobian);
        checks.put("inlining", twins -> twins.law(Laws::inlined, ""));
        checks.put("naming", twins -> twins.law(Laws::named, ""));
        checks.put("renaming", twins -> twins.law(Laws::renamed, Laws.PREFIX));
        checks.put("reordering", twins -> twins.law(Laws::reordered, ""));
        checks.put("equations for flows", twins -> twins.law(Laws::asEquations, ""));
        checks.put("unused output", twins -> twins.law(Laws::withUnusedOutput, ""));
        checks.put("unit of time", twins -> twins.law(Laws::inShorterUnits, ""));
        checks.put("unit of people", Twins::largerPopulation);
        return checks;
    }

    /** The default run and three of the other checks, so that a few seeds in a row take them all. */
    public static List<String> inTurn(long seed) {
        List<String> names = List.copyOf(CHECKS.keySet());
        return Stream.concat(
                        Stream.of(names.get(0)),
                        LongStream.range(3 * seed, 3 * seed + 3)
                                .mapToObj(turn -> names.get(1 + Math.floorMod(turn, names.size() - 1))))
                .toList();
    }

    /** For the first check that the model fails: what is wrong, and a small script that shows it. */
    public static List<String> failures(Recipe recipe, Reference reference, Collection<String> checks) {
        return checks.stream()
                .flatMap(check -> fault(check, recipe, reference).map(fault -> report(recipe, check, fault)).stream())
                .limit(1)
                .toList();
    }

    private static Optional<Throwable> fault(String check, Recipe recipe, Reference reference) {
        try {
            CHECKS.get(check).accept(new Twins(recipe, reference));
            return Optional.empty();
        } catch (AssertionError | RuntimeException e) {
            return Optional.<Throwable>of(e).filter(fault -> reference.isFirm());
        }
    }

    /** Shrinks for as long as the same kind of fault remains. */
    private static String report(Recipe recipe, String check, Throwable fault) {
        for (Recipe smaller :
                simpler(recipe).map(Recipe::pruned).filter(Trials::isValid).toList()) {
            Optional<Throwable> same = Reference.of(smaller)
                    .flatMap(reference -> fault(check, smaller, reference))
                    .filter(other -> other.getClass() == fault.getClass()
                            && (other instanceof AssertionError
                                    || other.toString().equals(fault.toString())));
            if (same.isPresent()) {
                return report(smaller, check, same.get());
            }
        }
        return check + ": " + fault + "\n" + recipe.script();
    }

    private static boolean isValid(Recipe recipe) {
        try {
            return recipe.scenario().build() != null;
        } catch (SirException e) {
            return false;
        }
    }

    /** The recipe without one intervention or output, or with 1 in place of one operation. */
    private static Stream<Recipe> simpler(Recipe recipe) {
        List<Expr> parts = Stream.concat(
                        recipe.flows().stream().map(Flow::rate),
                        recipe.definitions().stream().map(Equation::value))
                .flatMap(formula -> formula.find(Expr.class).stream())
                .filter(part -> !part.parts().isEmpty()
                        || (part instanceof Name name && name.name().matches("[fp]\\d+")))
                .filter(part -> part.find(Name.class).stream()
                                .noneMatch(name -> name.name().matches("[A-DK]"))
                        || isBounded(part))
                .distinct()
                .toList();
        return Stream.of(
                        recipe.interventions().stream()
                                .map(each -> recipe.withInterventions(without(recipe.interventions(), each))),
                        recipe.outputs().stream()
                                .map(name ->
                                        recipe.withDefinitions(recipe.definitions(), without(recipe.outputs(), name))),
                        parts.stream()
                                .map(part -> recipe.mapFormulas(formula -> Algebra.replace(formula, part, Num.ONE))))
                .flatMap(Function.identity());
    }

    /** A product may be an amount of people, which must stay one. */
    private static boolean isBounded(Expr part) {
        return part instanceof External || (part instanceof Call call && call.op() != Op.MUL && call.op() != Op.DIV);
    }

    private static <T> List<T> without(List<T> list, T item) {
        return list.stream().filter(other -> !other.equals(item)).toList();
    }
}
