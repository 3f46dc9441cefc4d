/** Draws replays as one HTML file. */
package io.risktrack.analysis.report;
