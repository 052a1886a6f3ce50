/** The benchmarks, which dsl/src/benchmark/run starts. They are no tests. */
package org.sirworkbench.benchmark;
