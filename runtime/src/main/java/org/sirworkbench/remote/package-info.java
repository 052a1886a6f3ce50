/** Tasks and their results as bytes, and the two ends of a cluster that carries them. */
package org.sirworkbench.remote;
