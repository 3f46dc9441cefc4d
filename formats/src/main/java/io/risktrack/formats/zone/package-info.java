/** Zones, and whether a target could soon cross their edges. */
package io.risktrack.formats.zone;
