package io.risktrack.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The page in a browser, as a user reads it and works it. */
public record OpenPage(ChromeDriver browser) implements AutoCloseable {
  public static final String HOSTILE = "<img src=x onerror=document.title='hacked'></script>";
  public static final String RED = "#d1342f";

  /** Draws a canvas again, and notes what its context is told. */
  private static final String SPY =
      """
      const [selector, draw] = arguments, canvas = document.querySelector(selector);
      const ink = canvas.getContext('2d'), shapes = [];
      let path = [];
      const add = (kind, colour, text, points) => shapes.push({kind, colour, text, points});
      const spies = {
        beginPath: () => (path = []),
        moveTo: (x, y) => path.push([{x, y}]),
        lineTo: (x, y) => (path.length ? path.at(-1).push({x, y}) : path.push([{x, y}])),
        arc: (x, y) => path.push([{x, y}]),
        stroke: () => path.forEach((points) => add('line', ink.strokeStyle, '', points)),
        fill: () => path.forEach((points) => add('area', ink.fillStyle, '', points)),
        fillRect: (x, y, w, h) => add('dot', ink.fillStyle, '', [{x: x + w / 2, y: y + h / 2}]),
        fillText: (text, x, y) => add('text', ink.fillStyle, text, [{x, y}, {x: x + ink.measureText(text).width, y: y - 9}]),
      };
      for (const [name, spy] of Object.entries(spies)) {
        ink[name] = (...given) => [spy(...given), CanvasRenderingContext2D.prototype[name].apply(ink, given)];
      }
      page.panes[0][draw].draw();
      Object.keys(spies).forEach((name) => delete ink[name]);
      return JSON.stringify(shapes);
      """;

  /**
   * Something that was drawn, in pixels.
   *
   * @param kind line, area, dot or text; a text has two opposite corners
   */
  public record Shape(String kind, String colour, String text, List<Place> points) {
    public boolean touches(Place pixel) {
      return points.stream().anyMatch(point -> point.distance(pixel) < 1.5);
    }

    public double longestLeg() {
      return IntStream.range(1, points.size())
          .mapToDouble(i -> points.get(i).distance(points.get(i - 1)))
          .max()
          .orElse(0);
    }
  }

  public static OpenPage launch() {
    return new OpenPage(Browser.launch());
  }

  public void open(String address, int width) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    browser.get(address);
  }

  public WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  /** The text of each element, read at one moment. */
  public List<String> texts(String selector) {
    return ((List<?>)
            browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].filter((node) =>"
                    + " node.checkVisibility()).map((node) => node.innerText)",
                selector))
        .stream().map(text -> text.toString().replace('\u00a0', ' ')).toList();
  }

  public String text(String selector) {
    return String.join("\n", texts(selector));
  }

  public void await(String selector, String text) throws Exception {
    try {
      Programs.await(text, () -> text(selector).contains(text));
    } catch (AssertionError never) {
      assertThat(text(selector)).contains(text);
    }
  }

  /** The first element that holds some text. */
  public WebElement holding(String selector, String text) {
    return (WebElement)
        browser.executeScript(
            "return [...document.querySelectorAll(arguments[0])].find((node) =>"
                + " node.innerText.includes(arguments[1]))",
            selector,
            text);
  }

  /** The value of one of the panel's facts, or empty. */
  public String fact(String term) {
    return texts(".facts > div").stream()
        .filter(text -> text.startsWith(term + "\n"))
        .map(text -> text.substring(term.length() + 1))
        .findFirst()
        .orElse("");
  }

  /** The number with which a fact begins, in metres if it is in kilometres. */
  public double number(String term) {
    Matcher number = Pattern.compile("(-?[\\d,.]+)( km)?").matcher(fact(term));
    assertThat(number.lookingAt()).as(term + " in " + text(".facts")).isTrue();
    return Double.parseDouble(number.group(1).replace(",", ""))
        * (number.group(2) == null ? 1 : 1000);
  }

  /** Types a name and presses Enter at once. */
  public void choose(String name) throws Exception {
    find("#search").clear();
    find("#search").sendKeys(name + Keys.ENTER);
    await(".name", name);
    await(".facts", "Model");
    awaitMove();
  }

  /** A live map moves to what was chosen only once the server has answered for it. */
  public void awaitMove() throws Exception {
    Programs.await(
        "the map's move",
        () -> (Boolean) browser.executeScript("return page.panes.every((pane) => !pane.pending)"));
  }

  /** Where Leaflet has a place of a pane's map. */
  public Place pixel(int pane, double x, double y) {
    List<?> pixel =
        (List<?>)
            browser.executeScript(
                "const {x, y} ="
                    + " page.panes[arguments[0]].map.map.latLngToContainerPoint([arguments[2],"
                    + " arguments[1]]); return [x, y]",
                pane,
                x,
                y);
    return new Place(((Number) pixel.get(0)).doubleValue(), ((Number) pixel.get(1)).doubleValue());
  }

  public boolean shows(int pane, double x, double y) {
    Dimension size = browser.findElements(By.className("map")).get(pane).getSize();
    Place pixel = pixel(pane, x, y);
    return pixel.x() > 0 && pixel.y() > 0 && pixel.x() < size.width && pixel.y() < size.height;
  }

  public List<Shape> map() throws IOException {
    return drawn(".map > canvas", "map");
  }

  public List<Shape> waterfall() throws IOException {
    return drawn(".waterfall", "waterfall");
  }

  private List<Shape> drawn(String canvas, String part) throws IOException {
    return List.of(
        new ObjectMapper()
            .readValue((String) browser.executeScript(SPY, canvas, part), Shape[].class));
  }

  public List<String> labels() throws IOException {
    return map().stream().map(Shape::text).filter(text -> !text.isEmpty()).toList();
  }

  /** Whether the ring of what is chosen is about a place, in view. */
  public boolean marks(double x, double y) throws IOException {
    Place pixel = pixel(0, x, y);
    return shows(0, x, y)
        && map().stream()
            .anyMatch(
                shape ->
                    shape.kind.equals("line")
                        && shape.colour.equals("#1c2733")
                        && shape.points.size() == 1
                        && shape.touches(pixel));
  }

  /** What the console has had since this was last asked. */
  public List<String> complaints() {
    return browser.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** The addresses that were asked for since then. */
  public List<String> requests() {
    return browser.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(event -> event.contains("Network.requestWillBeSent\""))
        .flatMap(event -> Pattern.compile("\"url\":\"([^\"]*)").matcher(event).results())
        .map(url -> url.group(1))
        .toList();
  }

  @Override
  public void close() {
    browser.quit();
  }
}
