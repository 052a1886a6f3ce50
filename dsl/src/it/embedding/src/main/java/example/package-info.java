/** SIR Workbench as a library. */
package example;
