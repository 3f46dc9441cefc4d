/** Starts a track from the few measurements that fix it, where no single one does. */
package io.risktrack.filter.start;
