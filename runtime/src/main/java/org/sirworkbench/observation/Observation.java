package org.sirworkbench.observation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;
import org.sirworkbench.flat.Group;

/**
 * How one column of data comes from the model.
 *
 * @param arguments those of the family, in its order. A named flow in them is what moved in the row's interval
 * @param groups what the indices in the arguments stand for
 */
public record Observation(String column, Family family, List<Expr> arguments, List<Group> groups, Span at) {
    private static final Pattern INDEXED = Pattern.compile("(.*)\\[(.*)]");

    /** One for each group, if the column is written with dimensions, as {@code cases[age]} is; else itself. */
    public List<Observation> eachGroup(Map<String, List<String>> strata) {
        Matcher name = INDEXED.matcher(column);
        List<String> indices = name.matches() ? List.of(name.group(2).split("\\s*,\\s*", -1)) : List.of();
        for (int i = 0; i < indices.size(); i++) {
            String index = indices.get(i);
            if (strata.containsKey(index)
                    && groups.stream().noneMatch(group -> group.dimension().equals(index))) {
                List<Observation> all = new ArrayList<>();
                for (String label : strata.get(index)) {
                    List<String> filled = new ArrayList<>(indices);
                    filled.set(i, label);
                    all.addAll(new Observation(
                                    name.group(1) + "[" + String.join(",", filled) + "]",
                                    family,
                                    arguments,
                                    Stream.concat(groups.stream(), Stream.of(new Group(index, label)))
                                            .toList(),
                                    at)
                            .eachGroup(strata));
                }
                return all;
            }
        }
        return List.of(this);
    }

    /** Throws for least squares, whose sd only a fit can give. */
    public void requireLikelihood(String word) {
        if (family == Family.LEAST_SQUARES) {
            throw new SirException(
                    Code.FIT,
                    at,
                    word + " needs a likelihood, and leastSquares has no sd",
                    "write normal(mean: …, sd: sigma), and give sigma a prior or a value");
        }
    }
}
