/** Models, scenarios, interventions and strata; their checks; and the flat form that solvers read. */
package org.sirworkbench.model;
