/**
 * The Java API for replay. Start at {@link io.risktrack.engine.Replay}. The packages below this one
 * are internal.
 */
package io.risktrack.engine;
