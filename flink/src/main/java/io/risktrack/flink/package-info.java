/** The tracker as a step of your own Flink job. Start at {@link io.risktrack.flink.Tracking}. */
package io.risktrack.flink;
