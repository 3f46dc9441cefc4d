package io.risktrack.initiation;

import io.risktrack.sensor.Measurement;

/** A measurement, and the seconds from the present to it, which are 0 or negative. */
public record TimedMeasurement(double dt, Measurement measurement) {}
