/** Takes each row to the models that declare its sensor, as a reading in each one's frame. */
package io.risktrack.formats.routing;
