package io.risktrack.analysis.page;

/** A target or a sensor, by its model and its name. */
record Subject(String model, String name) {}
