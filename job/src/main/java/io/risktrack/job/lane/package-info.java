/**
 * What the keyed operators do, with nothing of Flink in it: put one key's measurements in order,
 * and step its track or its area. The job and `replay` both run these classes.
 */
package io.risktrack.job.lane;
