/** Long work: its progress, its interruption, and values that are made only when they are needed. */
package org.sirworkbench.work;
