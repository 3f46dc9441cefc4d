package io.risktrack.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What deploy/compose.yaml says. */
public final class Compose {
  private Compose() {}

  public static JsonNode services() throws IOException {
    return read(Programs.ROOT.resolve("deploy/compose.yaml")).get("services");
  }

  /** A YAML file, with its anchors and merges resolved. */
  public static JsonNode read(Path file) throws IOException {
    Object document = new org.yaml.snakeyaml.Yaml().load(Files.readString(file));
    return new ObjectMapper().valueToTree(document);
  }

  public static List<String> words(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }
}
