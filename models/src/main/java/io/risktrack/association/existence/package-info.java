/** Decides which tracks are of targets. */
package io.risktrack.association.existence;
