/** The page of the report and the live view, and the picture that it draws. */
package io.risktrack.analysis.page;
