/** Runs a whole log through the stages, and counts and scores what comes out. */
package io.risktrack.engine.replay;
