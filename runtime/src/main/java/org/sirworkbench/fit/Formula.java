package org.sirworkbench.fit;

import java.util.List;
import org.sirworkbench.batch.Measure;
import org.sirworkbench.diagnostic.Span;
import org.sirworkbench.expr.Expr;

/**
 * A {@code derive} line.
 *
 * @param measures those that the value reads, each by its name
 */
public record Formula(String name, Expr value, List<Measure> measures, Span at) {}
