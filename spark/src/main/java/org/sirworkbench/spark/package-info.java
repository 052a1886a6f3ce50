/** Apache Spark as a cluster. */
package org.sirworkbench.spark;
