/** NMEA 0183: radar targets, AIS, own ship and the time that ties them together. */
package io.risktrack.formats.nmea;
