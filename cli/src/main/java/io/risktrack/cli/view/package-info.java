/** The live view: the committed topics as a map in a browser. */
package io.risktrack.cli.view;
