/** Starts tentative tracks from the detections that no track explains. */
package io.risktrack.association.birth;
