package io.risktrack.formats.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The published JSON Schema of model files, and the reference page that is made from it. */
record ModelSchema(JsonNode root) {
  static final Path FILE = Path.of("../schemas/model.schema.json");

  private static final String INTRODUCTION =
      """
      # Model reference

      This page lists every key of a [model file](models.md). Units are seconds, metres and degrees, and a matrix is a list of rows. A key
      that says "needed" has no default.

      <!-- ModelSchemaTest makes this page from schemas/model.schema.json. Change that file, not this one. -->

      ## The top level

      A model needs `motion` and `sensors`. It may have the other sections below, and these keys.
      """;

  private record Key(String name, String usual, String meaning) {}

  static ModelSchema read() throws IOException {
    return new ModelSchema(new ObjectMapper().readTree(FILE.toFile()));
  }

  JsonNode resolve(JsonNode schema) {
    return schema.has("$ref") ? root.at(schema.get("$ref").asText().substring(1)) : schema;
  }

  /** The forms that a value may take, with every choice and reference followed. */
  List<JsonNode> forms(JsonNode schema) {
    JsonNode own = resolve(schema);
    JsonNode choices = own.has("anyOf") ? own.get("anyOf") : own.path("allOf");
    return choices.isEmpty()
        ? List.of(own)
        : choices.valueStream().flatMap(choice -> forms(choice).stream()).toList();
  }

  /** The word that a form's `type` key must have, or nothing. */
  static String typeOf(JsonNode form) {
    return form.at("/properties/type/const").asText();
  }

  String reference() {
    return INTRODUCTION
        + keys(root)
        + root.get("definitions")
            .valueStream()
            .filter(section -> section.has("title"))
            .map(
                section ->
                    "\n## `%s`\n\n%s\n%s%s"
                        .formatted(
                            section.get("title").asText(),
                            section.get("description").asText(),
                            types(section),
                            keys(section)))
            .collect(Collectors.joining());
  }

  private String types(JsonNode section) {
    String rows =
        forms(section).stream()
            .filter(form -> !typeOf(form).isEmpty())
            .map(
                form -> "| `%s` | %s |\n".formatted(typeOf(form), form.get("description").asText()))
            .collect(Collectors.joining());
    return rows.isEmpty() ? "" : "\n| `type` | What it is |\n|---|---|\n" + rows;
  }

  private String keys(JsonNode section) {
    Map<Key, Set<String>> types = new LinkedHashMap<>();
    for (JsonNode form : forms(section)) {
      keysOf(form, "")
          .forEach(
              key ->
                  types
                      .computeIfAbsent(key, any -> new LinkedHashSet<>())
                      .add("`" + typeOf(form) + "`"));
    }
    boolean typed = !types(section).isEmpty();
    StringBuilder table =
        new StringBuilder(
            typed
                ? "\n| Key | For | Default | Meaning |\n|---|---|---|---|\n"
                : "\n| Key | Default | Meaning |\n|---|---|---|\n");
    types.forEach(
        (key, owners) ->
            table.append(
                "| `%s` |%s %s | %s |\n"
                    .formatted(
                        key.name,
                        !typed
                            ? ""
                            : owners.size() == forms(section).size()
                                ? " all |"
                                : " " + String.join(", ", owners) + " |",
                        key.usual,
                        key.meaning)));
    return table.toString();
  }

  /** A part that has a section of its own is not spelt out again. */
  private Stream<Key> keysOf(JsonNode form, String prefix) {
    if (form.path("additionalProperties").has("properties")) {
      return keysOf(form.get("additionalProperties"), prefix + "NAME.");
    }
    return form.path("properties")
        .propertyStream()
        .flatMap(
            property -> {
              JsonNode value = resolve(property.getValue());
              String name = prefix + property.getKey();
              boolean needed =
                  form.path("required")
                      .valueStream()
                      .anyMatch(key -> key.asText().equals(property.getKey()));
              JsonNode usual = value.path("default");
              return !value.has("description") || value.has("title")
                  ? Stream.empty()
                  : Stream.concat(
                      Stream.of(
                          new Key(
                              name,
                              needed
                                  ? "needed"
                                  : usual.isNumber()
                                      ? usual.decimalValue().stripTrailingZeros().toPlainString()
                                      : usual.asText(),
                              value.get("description").asText())),
                      forms(value).stream()
                          .filter(part -> typeOf(part).isEmpty())
                          .flatMap(part -> keysOf(part, name + ".")));
            });
  }
}
