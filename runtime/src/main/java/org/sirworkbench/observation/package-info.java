/** How data come from a model: the families of scatter, observed series, and what a model predicts of them. */
package org.sirworkbench.observation;
