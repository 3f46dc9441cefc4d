/** Bytes to values and back. */
package io.risktrack.formats;
