/** Guesses a model from a log. */
package io.risktrack.engine.guess;
