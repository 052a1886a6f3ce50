/** The vectorised kernel that solves many runs side by side. */
package org.sirworkbench.batch.lanes;
