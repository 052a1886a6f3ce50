/** Particle filters, and the searches and profiles that are built on them. */
package org.sirworkbench.filter;
