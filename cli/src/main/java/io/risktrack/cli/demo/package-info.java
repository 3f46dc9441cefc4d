/** The demonstration, which joins a local job, a simulation and the live view. */
package io.risktrack.cli.demo;
