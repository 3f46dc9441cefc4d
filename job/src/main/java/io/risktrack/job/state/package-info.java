/** How state and records in flight become bytes. Nothing falls back to Kryo. */
package io.risktrack.job.state;
