package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Chunks;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * A live feed at `udp://HOST:PORT`, where it listens, or at `tcp://HOST:PORT`, to which it connects
 * again whenever it must. It is read until another thread closes it.
 */
public final class SocketLog implements Log, AutoCloseable {
  private static final int CONNECT_MILLIS = 5000;
  private static final int RECEIVE_BUFFER = 1 << 23;

  private final String name;
  private final ReadOptions options;
  private final String host;
  private final int port;
  private final @Nullable DatagramSocket datagrams;
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile Socket connection = new Socket();

  public static boolean isAddress(String name) {
    return name.matches("(?is)(udp|tcp)://.*");
  }

  /** Starts to listen at once, if the address is for UDP. Throws {@link InputException}. */
  public SocketLog(String address, ReadOptions options) {
    this.name = address;
    this.options = options;
    Matcher parts =
        Pattern.compile("(?i)(udp|tcp)://@?([^/?]*):(\\d{1,5})/?(?:\\?interface=(.+))?")
            .matcher(address);
    port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw new InputException(
          address + ": write it as in udp://0.0.0.0:8600 or tcp://receiver:10110");
    }
    host = parts.group(2);
    try {
      datagrams = parts.group(1).equalsIgnoreCase("udp") ? listen(parts.group(4)) : null;
    } catch (IOException e) {
      throw new InputException(
          address
              + ": cannot listen there ("
              + e.getMessage()
              + "). Give a free port, and an address of this machine, 0.0.0.0 or a multicast"
              + " group");
    }
  }

  private DatagramSocket listen(@Nullable String interfaceName) throws IOException {
    InetSocketAddress local =
        host.isEmpty()
            ? new InetSocketAddress(port)
            : new InetSocketAddress(InetAddress.getByName(host), port);
    NetworkInterface link =
        interfaceName == null ? null : NetworkInterface.getByName(interfaceName);
    if (interfaceName != null && link == null) {
      throw new InputException(name + ": this machine has no network interface of that name");
    }
    DatagramSocket socket = new DatagramSocket(null);
    try {
      boolean group = local.getAddress().isMulticastAddress();
      socket.setReuseAddress(group);
      socket.setReceiveBufferSize(RECEIVE_BUFFER);
      // Binding to the group keeps out other groups that use the same port.
      socket.bind(local);
      if (group) {
        socket.joinGroup(local, link);
      }
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  @Override
  public void read(LogSink sink) {
    if (datagrams != null) {
      sink.note(name + ": listening");
      read(Feed.Kind.DATAGRAMS, new Datagrams(datagrams), sink);
      return;
    }
    try {
      boolean failing = false;
      do {
        try (Socket socket = new Socket()) {
          connection = socket;
          if (closed.getCount() == 0) {
            return;
          }
          socket.setKeepAlive(true);
          detectDeadPeerSoon(socket);
          socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
          failing = false;
          sink.note(name + ": connected");
          // Each connection is a log of its own, so that no record is joined across a break.
          read(Feed.Kind.CONNECTION, Chunks.of(socket.getInputStream()), sink);
          noteUnlessClosed("the connection has ended. Connecting again", sink);
        } catch (IOException e) {
          if (!failing) {
            String why = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
            noteUnlessClosed("cannot connect (" + why + "). Trying again each second", sink);
          }
          failing = true;
        }
      } while (!closed.await(1, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A receiver that loses power says no goodbye, and the usual keep-alive takes two hours. */
  private static void detectDeadPeerSoon(Socket socket) throws IOException {
    if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, 10);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, 5);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 4);
    }
  }

  private void noteUnlessClosed(String text, LogSink sink) {
    if (closed.getCount() > 0) {
      sink.note(name + ": " + text);
    }
  }

  private void read(Feed.Kind kind, Chunks chunks, LogSink sink) {
    Chunks untilBroken =
        () -> {
          try {
            return chunks.next();
          } catch (SocketException closedOrReset) {
            return null;
          }
        };
    try (LogSet log = new LogSet(options, List.of(LogFile.of(name, kind, untilBroken)))) {
      log.read(sink);
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  /** Ends the reading, once what has arrived has been handed on. */
  @Override
  public void close() throws IOException {
    closed.countDown();
    connection.close();
    if (datagrams != null) {
      datagrams.close();
    }
  }

  /**
   * Datagrams, with a line end after text that needs one. Some senders put a record in each, with
   * no line end, and others cut a serial line's bytes anywhere.
   */
  private static final class Datagrams implements Chunks {
    private final DatagramSocket socket;
    private final byte[] buffer = new byte[1 << 16];
    private boolean endsItsLines;

    Datagrams(DatagramSocket socket) {
      this.socket = socket;
    }

    @Override
    public byte[] next() throws IOException {
      DatagramPacket packet = new DatagramPacket(buffer, buffer.length - 1);
      socket.receive(packet);
      int length = packet.getLength();
      String text = new String(buffer, 0, length, StandardCharsets.ISO_8859_1);
      if (length > 0 && text.chars().noneMatch(c -> c < '\t')) {
        endsItsLines |= text.contains("\n") || text.contains("\r");
        if (!endsItsLines || TextLines.endsWhole(text)) {
          buffer[length++] = '\n';
        }
      }
      return Arrays.copyOf(buffer, length);
    }
  }
}
