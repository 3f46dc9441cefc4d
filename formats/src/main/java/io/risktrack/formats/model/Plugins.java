package io.risktrack.formats.model;

import io.risktrack.formats.InputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;

/**
 * Makes users' jars visible to the model files that this thread, and those it starts, will read.
 */
public final class Plugins {
  private Plugins() {}

  public static void install(List<Path> jars) {
    if (!jars.isEmpty()) {
      Thread thread = Thread.currentThread();
      thread.setContextClassLoader(
          new URLClassLoader(
              jars.stream().map(Plugins::url).toArray(URL[]::new), thread.getContextClassLoader()));
    }
  }

  public static URL url(Path jar) {
    try {
      return jar.toRealPath().toUri().toURL();
    } catch (IOException e) {
      throw InputException.of(jar, e);
    }
  }
}
