/** The Kafka source and sinks, and the checks made before the job starts. */
package io.risktrack.job.kafka;
