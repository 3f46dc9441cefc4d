package io.risktrack.formats.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Encodings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The schema, and so the reference, has just the keys, words and defaults that the code has. */
class ModelSchemaTest {
  private static final String UNKNOWN = "zzzzzzzzzz";
  private static final String FLAT = "motion: {type: constant-velocity, noise: 1}\n";
  private static final String SIGNAL =
      "state: [s]\nsensors: {m: {type: linear, fields: [v], matrix: 1, noise: 1}}\n";

  /** With the examples, these have every part of the schema. */
  private static final List<String> MODELS =
      List.of(
          """
          motion: {type: coordinated-turn, noise: 1, dimensions: 3}
          origin: {lat: 50, lon: 0}
          sensors:
            a: {type: range, sigma: {range: 1}, at: {lat: 50, lon: 0}}
            b: {type: range-difference, sigma: {range_difference: 1}, at: {x: 1, y: 2}}
            c: {type: arrival, sigma: {time: 1}, wave_speed: 1500, at: [0, 0]}
          filter: {type: central-difference}
          alerts: {}
          smoothing: {lag: 5}
          """,
          FLAT
              + "sensors: {a: {type: position, sigma: 1}}\n"
              + "filter: {type: particle}\n"
              + "risk: {}\n"
              + "track: {}\n"
              + "constraint: {}\n"
              + "association: {sensors: {a: {}}}",
          FLAT
              + "sensors: {a: {type: position, sigma: 1}}\n"
              + "constraint: {}\n"
              + "alerts: {min_change: {place: 9}}\n"
              + "zones: [{name: z, circle: {at: [0, 0], radius: 9}}]",
          FLAT
              + "sensors: {a: {type: bearing, sigma: 1}}\n"
              + "filter: {type: range-bank}\n"
              + "prior: {type: first-measurement, range: [1, 9]}",
          SIGNAL
              + "motion: {type: linear, transition: 1, noise: 1}\n"
              + "prior: {type: mixture, means: [0, 1], covariances: [1, 1]}",
          SIGNAL
              + "motion: {type: linear, transition: 1, noise: 1}\n"
              + "prior: {type: uniform, lower: 0, upper: 1}",
          SIGNAL
              + "motion: {type: markov-chain, values: [0, 1], transition: [[1, 0], [0, 1]]}\n"
              + "prior: {type: probabilities}",
          SIGNAL
              + "motion: {type: gaussian-process, kernel: {type: matern32, length: 5}}\n"
              + "filter: {type: volterra}",
          SIGNAL.replace("noise: 1", "noise: 1, correlation: {covariances: [0, 0.1]}")
              + "motion: {type: gaussian-process, kernel: {type: moving-average, coefficients: [1,"
              + " 1]}}",
          SIGNAL.replace("linear", "integrated")
              + "motion: {type: diffusion, drift: 0, diffusion: 1, potential: {type: rational,"
              + " quadratic: 1, constant: 1}}\n"
              + "prior: {type: gaussian, mean: 0, covariance: 1}",
          """
          state: [s]
          motion: {type: polynomial, coefficients: [0, 1], noise: 1}
          sensors: {m: {type: polynomial, fields: [v], coefficients: [0, 1], noise: 1}}
          prior: {type: gaussian, mean: 0, covariance: 1}
          """);

  private final ModelSchema schema = ModelSchema.read();
  private final Set<JsonNode> visited = new HashSet<>();

  ModelSchemaTest() throws IOException {}

  private static List<JsonNode> models() throws IOException {
    List<JsonNode> models = new ArrayList<>();
    try (Stream<Path> examples = Files.list(Path.of("../examples"))) {
      for (String text :
          Stream.concat(
                  MODELS.stream(),
                  examples
                      .filter(
                          file -> file.toString().endsWith(".yaml") && !file.endsWith("job.yaml"))
                      .map(Encodings::read))
              .toList()) {
        models.add(new YAMLMapper().readTree(text));
      }
    }
    return models;
  }

  @Test
  void itAcceptsEveryExampleAndRefusesAMistypedKey() throws IOException {
    Schema validator =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema.root());
    for (JsonNode model : models()) {
      assertThat(validator.validate(model)).as("%s", model).isEmpty();
      assertThat(validator.validate(with(model, "/motion", "nosie", "1"))).isNotEmpty();
    }
  }

  @Test
  void itAgreesWithTheCodeInEveryPart() throws IOException {
    for (JsonNode model : models()) {
      compare(model, "", schema.root());
    }
    assertThat(schema.root().findParents("properties"))
        .filteredOn(part -> !visited.contains(part))
        .as("parts that no model here has")
        .isEmpty();
  }

  @Test
  void theReferenceIsMadeFromIt() throws IOException {
    Path made =
        Files.writeString(
            Files.createDirectories(Path.of("target")).resolve("model-reference.md"),
            schema.reference());
    assertThat(Path.of("../docs/model-reference.md"))
        .as("copy formats/%s there", made)
        .hasContent(schema.reference());
  }

  /** Compares the part of a model that a pointer leads to, and all parts within it. */
  private void compare(JsonNode model, String pointer, JsonNode part) {
    JsonNode value = model.at(pointer);
    List<JsonNode> forms = schema.forms(part);
    if (value.isArray()) {
      forms.stream()
          .filter(form -> form.has("items"))
          .forEach(
              form ->
                  IntStream.range(0, value.size())
                      .forEach(i -> compare(model, pointer + "/" + i, form.get("items"))));
    }
    if (!value.isObject()) {
      return;
    }
    JsonNode form =
        forms.stream().filter(candidate -> fits(candidate, value)).findFirst().orElseThrow();
    if (form.has("properties") && visited.add(form)) {
      assertThat(choices(with(model, pointer, UNKNOWN, "1")))
          .as(pointer)
          .containsExactlyInAnyOrderElementsOf(() -> form.get("properties").fieldNames());
      if (!ModelSchema.typeOf(form).isEmpty()
          && !ModelSchema.typeOf(form).equals("probabilities")) {
        assertThat(choices(with(model, pointer, "type", UNKNOWN)))
            .as(pointer)
            .containsExactlyInAnyOrderElementsOf(
                forms.stream()
                    .map(ModelSchema::typeOf)
                    .filter(type -> !type.isEmpty() && !type.equals("probabilities"))
                    .toList());
      }
    }
    form.path("properties")
        .forEachEntry((key, property) -> compareKey(model, pointer, key, schema.resolve(property)));
    value.forEachEntry(
        (key, inner) ->
            compare(
                model,
                pointer + "/" + key,
                form.has("properties")
                    ? form.get("properties").get(key)
                    : form.get("additionalProperties")));
  }

  private void compareKey(JsonNode model, String pointer, String key, JsonNode property) {
    if (property.path("enum").path(0).isTextual() && !model.at(pointer).has(key)) {
      assertThat(choices(with(model, pointer, key, UNKNOWN)))
          .as(key)
          .containsExactlyInAnyOrderElementsOf(
              property.get("enum").valueStream().map(JsonNode::asText).toList());
    }
    // A mode takes these from its motion, and a constraint that is set by hand has no rate.
    boolean forbidden =
        (pointer.contains("/modes/") && key.matches("dimensions|frequency_noise"))
            || (key.equals("false_alerts") && model.at(pointer).has("mu"));
    if (property.has("default") && !model.at(pointer).has(key) && !forbidden) {
      assertThat(meaning(with(model, pointer, key, property.get("default").asText())))
          .as(key)
          .usingRecursiveComparison()
          .ignoringFieldsOfTypes(ModelText.class, Setting.class)
          .withEqualsForType(Double::equals, Double.class)
          .isEqualTo(meaning(model));
    }
  }

  private static boolean fits(JsonNode form, JsonNode value) {
    return form.has("properties")
        ? (!value.has("type") || value.get("type").asText().equals(ModelSchema.typeOf(form)))
            && value.propertyStream().allMatch(entry -> form.get("properties").has(entry.getKey()))
        : form.has("additionalProperties");
  }

  private static JsonNode with(JsonNode model, String pointer, String key, String value) {
    JsonNode copy = model.deepCopy();
    ((ObjectNode) copy.at(pointer)).put(key, value);
    return copy;
  }

  /**
   * All that a model's results depend on. A filter's options are in what its supplier has captured.
   */
  private static Model meaning(JsonNode model) {
    return new ModelText("m.yaml", model.toString()).parse();
  }

  /** What the error for an unknown word offers in its place. */
  private static List<String> choices(JsonNode model) {
    return List.of(
        catchThrowableOfType(InputException.class, () -> meaning(model))
            .getMessage()
            .replaceFirst(".*The choices are: ", "")
            .split(", "));
  }
}
