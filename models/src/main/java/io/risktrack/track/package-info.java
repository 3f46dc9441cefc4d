/** The life of one target's track: its start, its steps, its alerts and its end. */
package io.risktrack.track;
