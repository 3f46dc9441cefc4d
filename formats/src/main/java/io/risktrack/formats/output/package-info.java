/** Estimates and alerts with their names, and the JSON of every record that is written. */
package io.risktrack.formats.output;
