/** A tile's tracks, and the step in which the roles of association share them. */
package io.risktrack.association.state;
