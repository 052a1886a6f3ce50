/** Random models, and the plain solver that the runtime is held to on them. */
package org.sirworkbench.generated;
