/** Stand-ins for what TeaVM lacks, or does otherwise than the JVM. */
package org.sirworkbench.page.standin;
