/** The Flink job: its configuration, its graph and its entry point on a cluster. */
package io.risktrack.job;
