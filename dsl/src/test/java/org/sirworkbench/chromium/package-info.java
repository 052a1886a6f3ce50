/** A real browser, for tests and benchmarks. */
package org.sirworkbench.chromium;
