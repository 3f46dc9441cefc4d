/** The risk-sensitive filter for any Gaussian signal (Kleptsyna, Le Breton and Viot). */
package io.risktrack.filter.volterra;
