/** What a model states about its detections, its sensors and its targets. */
package io.risktrack.association.model;
