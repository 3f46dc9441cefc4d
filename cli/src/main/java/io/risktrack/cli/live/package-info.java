/** Runs the job, and a broker for it, in this process. */
package io.risktrack.cli.live;
