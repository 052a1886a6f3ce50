/** Long work: threads, progress, interruption, and values made only when needed. */
package org.sirworkbench.work;
