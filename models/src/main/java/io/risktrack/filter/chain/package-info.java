/** Estimates of a hidden Markov chain (Dey and Marcus). */
package io.risktrack.filter.chain;
