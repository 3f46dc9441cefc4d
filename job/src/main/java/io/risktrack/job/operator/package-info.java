/** The job's rule of ordering, and the alerts about slow links that come of it. */
package io.risktrack.job.operator;
