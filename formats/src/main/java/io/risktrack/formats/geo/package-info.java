/** Latitude and longitude, and the local frame. */
package io.risktrack.formats.geo;
