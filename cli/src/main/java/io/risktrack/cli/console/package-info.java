/** The terminal: where results, remarks and progress go, and Ctrl-C comes from. */
package io.risktrack.cli.console;
