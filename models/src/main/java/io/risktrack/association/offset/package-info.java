/** What a tile keeps of its sensors' offsets. */
package io.risktrack.association.offset;
