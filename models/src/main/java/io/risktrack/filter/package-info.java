/** What every filter takes and gives, and the parts of the recursions that several share. */
package io.risktrack.filter;
