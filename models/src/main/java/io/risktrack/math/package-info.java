/** Small numerical tools that the filters share. */
package io.risktrack.math;
