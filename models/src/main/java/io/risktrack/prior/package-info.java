/** What is known of a target when its track starts. */
package io.risktrack.prior;
