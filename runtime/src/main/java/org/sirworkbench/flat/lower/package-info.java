/** The passes from a scenario to its flat model: strata, schedules, interventions. */
package org.sirworkbench.flat.lower;
