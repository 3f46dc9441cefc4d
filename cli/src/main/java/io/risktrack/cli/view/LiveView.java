package io.risktrack.cli.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.risktrack.analysis.page.Coastlines;
import io.risktrack.analysis.page.Matches;
import io.risktrack.analysis.page.Page;
import io.risktrack.analysis.page.Picture;
import io.risktrack.analysis.page.Viewport;
import io.risktrack.cli.live.Addresses;
import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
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
  /**
   * A client that stalls holds a thread until its time is up, so there are many more than cores.
   */
  private static final int MOST_CLIENTS = 512;

  private static final Pattern TILES =
      Pattern.compile("(https?://)(\\{s}\\.)?([\\w.:-]+)/\\S*\\{z}\\S*");
  private static final Pattern NUMERIC_HOST =
      Pattern.compile("localhost|[\\d.]+|\\[[\\p{XDigit}:.]+]");

  private final String host;
  private final Page page;
  private final HttpServer server;
  private final ExecutorService workers =
      new ThreadPoolExecutor(0, MOST_CLIENTS, 10, TimeUnit.SECONDS, new SynchronousQueue<>());
  private final Semaphore cores = new Semaphore(Runtime.getRuntime().availableProcessors(), true);
  private final Picture picture;
  private final TopicFeed feed;

  private record Update(Viewport.Frame frame, TopicFeed.Health health) {}

  /**
   * Starts to serve.
   *
   * @param picture is filled from the topics
   * @param tiles the address of map tiles, with {z}, {x} and {y} in it; or null for the built-in
   *     coastlines
   */
  public LiveView(
      Broker broker, Topics topics, Picture picture, String listen, @Nullable String tiles)
      throws IOException {
    Matcher source = TILES.matcher(Objects.requireNonNullElse(tiles, ""));
    if (tiles != null && !source.matches()) {
      throw new InputException(
          "--tiles must be an address with {z}, {x} and {y} in it, as in"
              + " https://tiles.example/{z}/{x}/{y}.png");
    }
    this.picture = picture;
    page =
        Page.live(
            picture,
            tiles,
            tiles == null
                ? ""
                : source.group(1) + (source.group(2) == null ? "" : "*.") + source.group(3));
    Addresses.requireFree(listen, "--listen");
    host = Addresses.parse(listen).getHostString();
    // A browser that stops reading is dropped after this many seconds, and so cannot keep a worker.
    List.of("maxReqTime", "maxRspTime")
        .forEach(limit -> System.getProperties().putIfAbsent("sun.net.httpserver." + limit, "10"));
    server = HttpServer.create(Addresses.parse(listen), 0);
    feed = new TopicFeed(broker, topics, picture);
    server.createContext("/", this::answer);
    server.setExecutor(workers);
    server.start();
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

      if (!isOwn(asked)) {
        refuse(
            exchange,
            403,
            "This server answers only to its address, or to the name given in --listen.");
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        refuse(exchange, 405, "The view only reads.");
      } else if (path.equals("/")) {
        send(exchange, 200, "text/html", page.html());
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
    byte[] body;
    cores.acquireUninterruptibly();
    try {
      Object found = find(path, parameters(exchange));
      body = found == null ? null : Page.json(found);
    } catch (IllegalArgumentException | Malformed e) {
      refuse(exchange, 400, "The request cannot be read.");
      return;
    } finally {
      cores.release();
    }
    if (body != null) {
      send(exchange, 200, "application/json", body);
    } else {
      refuse(exchange, 404, "There is no such page.");
    }
  }

  private @Nullable Object find(String path, UnaryOperator<String> given) {
    return switch (path) {
      case "/api/frame" -> new Update(viewport(given).frame(picture), feed.health());
      case "/api/land" -> Coastlines.world().within(box(given.apply("box"), 1080), 1000);
      case "/api/search" -> Matches.of(picture, given.apply("text"));
      default -> null;
    };
  }

  private static UnaryOperator<String> parameters(HttpExchange exchange) {
    Map<String, String> given =
        Stream.of(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "").split("&"))
            .map(pair -> pair.split("=", 2))
            .filter(pair -> pair.length == 2)
            .collect(
                Collectors.toMap(
                    pair -> pair[0],
                    pair -> URLDecoder.decode(pair[1], UTF_8),
                    (first, second) -> first));
    return key -> given.getOrDefault(key, "");
  }

  private static Viewport viewport(UnaryOperator<String> given) {
    String time = given.apply("time");
    return new Viewport(
        given.apply("plane"),
        box(given.apply("box"), Double.MAX_VALUE),
        time.isEmpty() ? Viewport.NOW : Times.of(Double.parseDouble(time), Times.SECOND),
        given.apply("model"),
        given.apply("target"),
        given.apply("sensor"));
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
            page.policy() + "; frame-ancestors 'none'",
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
