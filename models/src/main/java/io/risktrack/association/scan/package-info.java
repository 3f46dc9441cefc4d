/** Groups an area's detections into scans and steps. */
package io.risktrack.association.scan;
