/**
 * The stages that the job and replay share. A reorder buffer puts one key's measurements in order
 * of time, and a stage then steps the key's track or area.
 */
package io.risktrack.engine.stage;
