/** A model's equations and arrows, arranged for display. */
package org.sirworkbench.print;
