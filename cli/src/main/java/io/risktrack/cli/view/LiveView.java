package io.risktrack.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.risktrack.analysis.report.Coastlines;
import io.risktrack.analysis.report.Report;
import io.risktrack.cli.live.Addresses;
import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import io.risktrack.track.TrackPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves the live map. A page asks for each frame when it has drawn the last, so the server keeps
 * nothing for any browser, and a slow one only gets fewer frames.
 */
public final class LiveView implements AutoCloseable {
  private static final String SHARED = "/io/risktrack/analysis/report/";
  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/";
  private static final Map<String, String> FILES =
      Map.of(
          "/",
          "view.html",
          "/view.css",
          "view.css",
          "/view.js",
          "view.js",
          "/map.js",
          "map.js",
          "/dom.js",
          SHARED + "dom.js",
          "/draw.js",
          SHARED + "draw.js",
          "/leaflet.js",
          LEAFLET + "leaflet.js",
          "/leaflet.css",
          LEAFLET + "leaflet.css",
          "/uplot.js",
          Report.UPLOT + "dist/uPlot.iife.min.js",
          "/uplot.css",
          Report.UPLOT + "dist/uPlot.min.css");
  private static final Pattern TILES =
      Pattern.compile("(https?://)(\\{s}\\.)?([\\w.:-]+)/\\S*\\{z}\\S*");
  private static final Pattern NUMERIC_HOST =
      Pattern.compile("localhost|[\\d.]+|\\[[\\p{XDigit}:.]+]");

  private final ObjectMapper json = new ObjectMapper();
  private final Setup setup;
  private final String host;
  private final String policy;
  private final HttpServer server;
  private final ExecutorService workers =
      new ThreadPoolExecutor(8, 8, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(64));
  private final Scene scene;
  private final TopicFeed feed;

  record Sensor(String plane, String name, double x, double y) {}

  record Setup(@Nullable String tiles, List<Sensor> sensors) {}

  /**
   * Starts to serve.
   *
   * @param models give the sensors' places, and how long a silent target stays
   * @param tiles the address of map tiles, with {z}, {x} and {y} in it; or null for the built-in
   *     coastlines
   */
  public LiveView(
      Broker broker, Topics topics, List<Model> models, String listen, @Nullable String tiles)
      throws IOException {
    Matcher source = TILES.matcher(Objects.requireNonNullElse(tiles, ""));
    if (tiles != null && !source.matches()) {
      throw new InputException(
          "--tiles must be an address with {z}, {x} and {y} in it, as in"
              + " https://tiles.example/{z}/{x}/{y}.png");
    }
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
            + " frame-ancestors 'none'; img-src data:"
            + (tiles == null
                ? ""
                : " " + source.group(1) + (source.group(2) == null ? "" : "*.") + source.group(3));
    setup = new Setup(tiles, models.stream().flatMap(LiveView::sensors).distinct().toList());
    Addresses.requireFree(listen, "--listen");
    host = Addresses.parse(listen).getHostString();
    // A browser that stops reading is dropped after this many seconds, and so cannot keep a worker.
    List.of("maxReqTime", "maxRspTime")
        .forEach(limit -> System.getProperties().putIfAbsent("sun.net.httpserver." + limit, "10"));
    server = HttpServer.create(Addresses.parse(listen), 0);
    Map<String, Long> timeouts =
        models.stream()
            .collect(Collectors.toMap(Model::name, model -> model.policy().timeoutMicros() / 1000));
    Picture picture =
        new Picture(
            model -> timeouts.getOrDefault(model, TrackPolicy.DEFAULT.timeoutMicros() / 1000));
    scene = new Scene(picture);
    feed = new TopicFeed(broker, topics, picture);
    server.createContext("/", this::answer);
    server.setExecutor(workers);
    server.start();
  }

  private static Stream<Sensor> sensors(Model model) {
    Frame frame = model.frame();
    return model.stations().all().stream()
        .flatMap(
            station -> {
              Frame.Projected at = station.at();
              Frame.LatLon site =
                  at != null && frame != null
                      ? frame.unproject(at.place().x(), at.place().y())
                      : station.site().latLon();
              return site != null
                  ? Stream.of(new Sensor(Scene.GLOBE, station.name(), site.lon(), site.lat()))
                  : at != null
                      ? Stream.of(
                          new Sensor(model.name(), station.name(), at.place().x(), at.place().y()))
                      : Stream.empty();
            });
  }

  public String address() {
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + server.getAddress().getPort()
        + "/";
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      // Another site's name, pointed at this machine, would let that site's pages read the targets.
      String asked =
          Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "")
              .replaceFirst(":\\d+$", "")
              .toLowerCase(Locale.ROOT);
      String path = String.valueOf(exchange.getRequestURI().getPath());
      String file = FILES.get(path);
      if (!isOwn(asked)) {
        refuse(
            exchange,
            403,
            "This server answers only to its address, or to the name given in --listen.");
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        refuse(exchange, 405, "The view only reads.");
      } else if (file != null) {
        try (InputStream in = requireNonNull(LiveView.class.getResourceAsStream(file), file)) {
          send(
              exchange,
              200,
              "text/" + file.replaceFirst(".*\\.", "").replace("js", "javascript"),
              in.readAllBytes());
        }
      } else {
        query(exchange, path);
      }
    }
  }

  private boolean isOwn(String name) {
    InetAddress bound = server.getAddress().getAddress();
    return name.equalsIgnoreCase(host)
        || (bound.isLoopbackAddress()
            ? name.matches("localhost|127\\.[\\d.]+|\\[::1]")
            : NUMERIC_HOST.matcher(name).matches());
  }

  private void query(HttpExchange exchange, String path) throws IOException {
    Optional<?> found;
    try {
      Map<String, String> given =
          Stream.of(
                  Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&"))
              .map(pair -> pair.split("=", 2))
              .filter(pair -> pair.length == 2)
              .collect(
                  Collectors.toMap(
                      pair -> pair[0],
                      pair -> URLDecoder.decode(pair[1], UTF_8),
                      (first, second) -> first));
      UnaryOperator<String> text = key -> given.getOrDefault(key, "");
      found =
          switch (path) {
            case "/api/setup" -> Optional.of(setup);
            case "/api/frame" ->
                Optional.of(
                    scene.frame(
                        text.apply("plane"),
                        box(text.apply("box"), Double.MAX_VALUE),
                        feed.health()));
            case "/api/land" ->
                Optional.of(Coastlines.world().within(box(text.apply("box"), 1080)));
            case "/api/target" ->
                Optional.of(
                    scene
                        .detail(new Picture.Key(text.apply("model"), text.apply("target")))
                        .stream()
                        .toList());
            case "/api/search" -> Optional.of(scene.search(text.apply("text")));
            default -> Optional.empty();
          };
    } catch (IllegalArgumentException e) {
      refuse(exchange, 400, "The request cannot be read.");
      return;
    }
    if (found.isPresent()) {
      send(exchange, 200, "application/json", json.writeValueAsBytes(found.get()));
    } else {
      refuse(exchange, 404, "There is no such page.");
    }
  }

  private static Coastlines.Box box(String text, double farthest) {
    double[] edges =
        Stream.of(text.split(","))
            .mapToDouble(Double::parseDouble)
            .map(edge -> Math.max(-farthest, Math.min(edge, farthest)))
            .toArray();
    if (edges.length != 4 || !(edges[0] < edges[2] && edges[1] < edges[3])) {
      throw new IllegalArgumentException(text);
    }
    return new Coastlines.Box(edges[0], edges[1], edges[2], edges[3]);
  }

  private void refuse(HttpExchange exchange, int status, String why) throws IOException {
    send(exchange, status, "text/plain", (why + "\n").getBytes(UTF_8));
  }

  private void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    Map.of(
            "Content-Type",
            type + "; charset=utf-8",
            "Content-Security-Policy",
            policy,
            "X-Content-Type-Options",
            "nosniff",
            "Cache-Control",
            "no-store")
        .forEach(exchange.getResponseHeaders()::set);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    exchange.getResponseBody().write(body, 0, head ? 0 : body.length);
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
    feed.close();
  }
}
