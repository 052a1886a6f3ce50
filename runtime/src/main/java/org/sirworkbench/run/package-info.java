/** What all runs share: steps, and looking inside them. */
package org.sirworkbench.run;
