package org.sirworkbench.analysis;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sirworkbench.flat.Transition;
import org.sirworkbench.run.Step;

/**
 * What happened in a stochastic run, which its steps alone do not show. Internal.
 *
 * @param replay hands an observer each step, with how often each of the flows has happened so far
 */
public record Firings(List<Transition> flows, Consumer<BiConsumer<Step, double[]>> replay) {}
