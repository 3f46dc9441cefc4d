/** Model files, and the way to add a motion, a sensor or a filter to what they can name. */
package io.risktrack.formats.model;
