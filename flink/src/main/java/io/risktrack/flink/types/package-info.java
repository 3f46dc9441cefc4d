/** Serializers, so that nothing needs Kryo. */
package io.risktrack.flink.types;
