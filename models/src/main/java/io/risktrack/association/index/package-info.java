/** Finds things by their place. */
package io.risktrack.association.index;
