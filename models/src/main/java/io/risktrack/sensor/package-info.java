/** What is measured of a state, from where, and how well. */
package io.risktrack.sensor;
