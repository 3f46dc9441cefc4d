package io.risktrack.analysis.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.geom.Path2D;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoastlinesTest {
  @ParameterizedTest
  @CsvSource({
    "-1.3, 50.68, true",
    "-1.3, 50.4, false",
    "178, -17.8, true",
    "-182, -17.8, true",
    "-177, 67, true",
    "180, 0, false",
    "30, -85, true",
    "51, 42, false"
  })
  void landIsWhereTheAtlasHasIt(double lon, double lat, boolean land) {
    Path2D shape = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (double[] ring :
        Coastlines.world()
            .within(new Coastlines.Box(lon - 3, lat - 3, lon + 3, lat + 3), 1000)
            .rings()) {
      shape.moveTo(ring[0], ring[1]);
      IntStream.range(1, ring.length / 2).forEach(i -> shape.lineTo(ring[2 * i], ring[2 * i + 1]));
      shape.closePath();
    }
    assertThat(shape.contains(lon, lat)).isEqualTo(land);
  }
}
