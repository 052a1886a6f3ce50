/** Observations not yet made: made-up data, forecasts, their scores and their files for hubs. */
package org.sirworkbench.forecast;
