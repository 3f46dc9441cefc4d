/** What is learnt of each sensor: where it sees, and where its clutter falls. */
package io.risktrack.association.coverage;
