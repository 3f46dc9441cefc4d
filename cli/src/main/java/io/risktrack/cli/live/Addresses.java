package io.risktrack.cli.live;

import io.risktrack.cli.console.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Addresses to listen on, written as HOST:PORT. */
public final class Addresses {
  private Addresses() {}

  /** A loopback port that nothing listens on. */
  public static String free() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "127.0.0.1:" + socket.getLocalPort();
    }
  }

  /** Throws {@link IllegalArgumentException} for text that is no HOST:PORT. */
  public static InetSocketAddress parse(String address) {
    int colon = address.lastIndexOf(':');
    return new InetSocketAddress(
        address.substring(0, Math.max(colon, 0)), Integer.parseInt(address.substring(colon + 1)));
  }

  /** Throws a {@link Failure} that names the flag, if the address cannot be had. */
  public static void requireFree(String address, String flag) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(parse(address));
    } catch (IOException | IllegalArgumentException e) {
      throw new Failure(
          "Cannot listen on "
              + address
              + ": "
              + e.getMessage()
              + ". Give "
              + flag
              + " another HOST:PORT");
    }
  }
}
