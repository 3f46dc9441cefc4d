package io.risktrack.engine.replay;

/**
 * A sign that a replay's results make no sense, as a sentence for the user.
 *
 * @param grave whether it concerns so much of the log that the results should not be trusted
 */
record Doubt(String text, boolean grave) {}
