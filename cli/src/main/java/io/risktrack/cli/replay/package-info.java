/** Runs the job's stages over files, with no broker and no cluster. */
package io.risktrack.cli.replay;
