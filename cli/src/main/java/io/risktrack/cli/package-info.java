/** The commands. Each reads its flags, and leaves the work to the package of its name. */
package io.risktrack.cli;
