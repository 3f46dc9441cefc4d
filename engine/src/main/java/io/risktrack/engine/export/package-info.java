/** The files of a replay's results. */
package io.risktrack.engine.export;
