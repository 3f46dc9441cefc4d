/** What a live job is told. */
package io.risktrack.job.config;
