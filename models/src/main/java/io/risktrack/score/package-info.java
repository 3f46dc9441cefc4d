/** How near estimates come to the truth. */
package io.risktrack.score;
