package io.risktrack.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.formats.text.Display;
import io.risktrack.support.Browser;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The report in headless Chromium. Skipped where that is not installed. */
class ReportIT {
  private static final String HOSTILE = "<script>document.title='hacked'</script><img src=x>";

  @TempDir Path folder;
  private ChromeDriver browser;

  @BeforeEach
  void launch() {
    browser = Browser.launch();
  }

  @AfterEach
  void thereWasNoErrorAndNoRequest() {
    if (browser != null) {
      try {
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(browser.manage().logs().get(LogType.PERFORMANCE).getAll())
            .extracting(LogEntry::getMessage)
            .filteredOn(event -> event.contains("Network.requestWillBeSent\""))
            .isNotEmpty()
            .noneMatch(event -> event.matches("(?s).*\"url\":\"(http|ws).*"));
      } finally {
        browser.quit();
      }
    }
  }

  private Path replay(String name, Object... simulation) throws IOException {
    Path log = folder.resolve(name + "-log");
    Programs.cli(
        Stream.concat(Stream.of("simulate", "--out", log), Arrays.stream(simulation)).toArray());
    Path measurements = log.resolve("measurements.csv");
    Files.writeString(
        measurements,
        Files.readString(measurements).replace(",t2,", "," + HOSTILE + ",") + "<b>bad</b>\n");
    Programs.cli(
        "replay",
        measurements,
        "--model",
        log.resolve("model.yaml"),
        "--truth",
        log.resolve("truth.csv"),
        "--out",
        folder.resolve(name));
    return folder.resolve(name);
  }

  private Path open(Object... replays) {
    Path report = folder.resolve("report.html");
    Programs.cli(
        Stream.concat(Stream.of("report", "--out", report), Arrays.stream(replays)).toArray());
    browser.get(report.toUri().toString());
    return report;
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private Object plan() {
    return browser.executeScript("return document.querySelector('.plan canvas').toDataURL()");
  }

  @Test
  void theSliderThePickerAndTheAlertsAllAct() throws IOException {
    open(replay("radar", "--targets", 4, "--manoeuvres", 1));
    Object whole = plan();
    find("#time").sendKeys(Keys.HOME, Keys.PAGE_UP);
    assertThat(find("#now").getText()).startsWith("2024-01-01 00:00:29");
    assertThat(plan()).isNotEqualTo(whole);

    browser.findElements(By.cssSelector("#target option")).stream()
        .filter(option -> option.getText().equals(HOSTILE))
        .findFirst()
        .orElseThrow()
        .click();
    assertThat(find(".pair .card:not(.plan) h3").getText()).isEqualTo("Target " + HOSTILE);
    assertThat(find(".rejects").getText()).contains("<b>bad</b>");
    assertThat(browser.getTitle()).isEqualTo("risktrack report");

    Object before = plan();
    new Actions(browser).dragAndDropBy(find(".plan canvas"), 60, 20).perform();
    assertThat(plan()).isNotEqualTo(before);

    WebElement alert =
        browser.findElements(By.cssSelector(".alerts tr.raised")).stream()
            .filter(row -> row.getText().contains("t3"))
            .findFirst()
            .orElseThrow();
    String time = alert.findElement(By.tagName("td")).getText();
    alert.click();
    assertThat(find("#now").getText()).isEqualTo(time + " UTC");
    assertThat(find(".pair .card:not(.plan)").getText())
        .contains("Target t3", "Error", "Worst-case cost");
  }

  @Test
  void passiveAndChainReplaysOpenAloneAndSideBySide() throws IOException {
    Path passive =
        replay("passive", "--scenario", "passive", "--targets", 3, "--clutter", 2, "--steps", 80);
    Path ring =
        replay(
            "ring",
            "--model",
            Programs.ROOT.resolve("examples/bearing-cells.yaml"),
            "--targets",
            2,
            "--steps",
            80);
    open(ring);
    assertThat(find(".charts").getText()).contains("Probability");
    open(passive, ring);
    List<WebElement> replays = browser.findElements(By.className("replay"));
    assertThat(replays).hasSize(2);
    assertThat(replays.get(0).getLocation().y).isEqualTo(replays.get(1).getLocation().y);
    assertThat(replays.get(0).getText()).contains("GOSPA");
  }

  @Test
  void aMillionEstimatesAreThinnedButEveryAlertIsKept() throws IOException {
    Path replay = replay("large", "--targets", 1000, "--steps", 1000, "--manoeuvres", 0.5);
    assertThat(Files.size(open(replay))).isLessThan(20_000_000);
    assertThat(find(".note").getText()).contains("of 1,000,000 estimates");
    assertThat(find(".alerts .pager").getText())
        .endsWith(
            Display.format("of %,d", Files.readAllLines(replay.resolve("alerts.jsonl")).size()));
  }
}
