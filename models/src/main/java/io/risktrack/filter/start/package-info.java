/**
 * The part of the filter package that starts tracks. It lies apart only because its name is
 * released.
 */
package io.risktrack.filter.start;
