package io.risktrack.formats.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecimalsTest {
  private final Decimals decimals = new Decimals();

  private String text(double value) {
    byte[] bytes = new byte[1 + Decimals.ROOM];
    return new String(bytes, 1, decimals.write(value, bytes, 1) - 1, US_ASCII);
  }

  @Test
  void everyKindOfNumberIsWrittenAsJacksonWritesIt() {
    SplittableRandom random = new SplittableRandom(1);
    int count = Integer.getInteger("decimals", 100_000);
    DoubleStream numbers =
        Stream.of(
                random.longs(count / 10).mapToDouble(Double::longBitsToDouble),
                random.doubles(count, -4, 8).map(power -> StrictMath.pow(10, power)),
                random
                    .longs(count, 1, 1 << 30)
                    .mapToDouble(n -> n / StrictMath.pow(10, (int) (n % 12))),
                random
                    .longs(count, 1, 1L << 40)
                    .mapToDouble(n -> Math.scalb((double) (n >> n % 37), -17)),
                IntStream.range(-30, 30).mapToDouble(power -> Math.scalb(1.0, power)),
                IntStream.range(-30, 30).mapToDouble(power -> Double.parseDouble("1e" + power)))
            .flatMapToDouble(kind -> kind)
            .flatMap(x -> DoubleStream.of(x, -Math.nextUp(x), Math.nextDown(x)))
            .filter(x -> Double.isFinite(x) && x != 0);
    assertThat(numbers.filter(x -> !text(x).equals(NumberOutput.toString(x, true))).limit(5))
        .isEmpty();
    assertThat(text(-0.0)).isEqualTo("0.0");
  }
}
