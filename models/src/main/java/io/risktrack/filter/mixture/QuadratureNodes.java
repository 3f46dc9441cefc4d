package io.risktrack.filter.mixture;

/** Points that stand for a prior, with the logarithms of their weights. */
record QuadratureNodes(double[][] points, double[] logWeights) {}
