/**
 * Estimates of a hidden Markov chain (Dey and Marcus).
 *
 * <p>With N states, a step takes about N² operations for a typed-out chain, and N log N for a grid
 * or ring. A ring whose states are all equally likely can take N². With a {@code period}, a long
 * gap is many transitions. They stop after 10⁸ multiplications, which is about a million
 * transitions for a small chain and 150 for the largest grid.
 */
package io.risktrack.filter.chain;
