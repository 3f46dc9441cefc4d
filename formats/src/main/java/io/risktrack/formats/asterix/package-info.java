/** EUROCONTROL's ASTERIX: framings, the layouts of its categories, and what their reports mean. */
package io.risktrack.formats.asterix;
