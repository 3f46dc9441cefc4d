/**
 * The two forms that a record can have on a topic: JSON, and Avro in its single-object encoding.
 */
package io.risktrack.job.format;
