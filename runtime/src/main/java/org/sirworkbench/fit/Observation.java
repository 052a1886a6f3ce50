package org.sirworkbench.fit;

import java.util.List;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;

/**
 * How one column of data comes from the model.
 *
 * @param arguments those of the family, in its order. A named flow in them is what moved since the row before
 */
public record Observation(String column, Family family, List<Expr> arguments, Span at) {}
