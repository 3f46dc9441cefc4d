package io.risktrack.association.model;

/**
 * What a model says of one offset of a sensor. A sensor has one for each of its values, and then
 * one for its clock, in seconds.
 *
 * @param stated the part that has already been taken out of its records
 * @param sigma of the rest; 0 unless that is to be learnt
 */
public record OffsetPrior(String name, double stated, double sigma) {}
