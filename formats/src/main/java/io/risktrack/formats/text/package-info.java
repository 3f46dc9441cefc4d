/** Text as people save it: encodings, line ends, numbers and times. */
package io.risktrack.formats.text;
