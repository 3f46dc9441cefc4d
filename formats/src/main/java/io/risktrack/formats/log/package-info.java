/** Readers of recorded logs. Each streams: its memory does not grow with the file. */
package io.risktrack.formats.log;
