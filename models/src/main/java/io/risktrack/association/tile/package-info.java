/** Cuts an area into tiles, and joins their tracks into one picture. */
package io.risktrack.association.tile;
