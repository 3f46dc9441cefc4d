/**
 * A tile's tracks, and the step in which the roles of association share them.
 *
 * <p>A tile stores the names of its tracks' components, so the tracks go on when a model gains or
 * loses one, such as a bias. An area of format 1 held its own tracks. At its next step they are
 * dealt out to the tiles with their ids.
 */
package io.risktrack.association.state;
