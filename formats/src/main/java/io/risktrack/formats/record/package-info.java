/** The records that go in and come out. */
package io.risktrack.formats.record;
