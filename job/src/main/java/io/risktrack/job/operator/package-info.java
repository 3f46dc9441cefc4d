/** The Flink operators that give lanes their state, their clock and their outputs. */
package io.risktrack.job.operator;
