package io.risktrack.formats.model;

/**
 * Adds types that model files can name. A jar lists its implementations in {@code
 * META-INF/services/io.risktrack.formats.model.Plugin}.
 */
public interface Plugin {
  void register(Types types);
}
