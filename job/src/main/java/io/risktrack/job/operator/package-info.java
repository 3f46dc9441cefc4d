/** The Flink operators that give buffers their state, their clock and their outputs. */
package io.risktrack.job.operator;
