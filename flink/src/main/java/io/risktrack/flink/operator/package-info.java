/** The tracker's graph and operators, which are given a rule of ordering and their outputs. */
package io.risktrack.flink.operator;
