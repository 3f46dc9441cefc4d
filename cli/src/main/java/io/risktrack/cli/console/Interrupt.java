package io.risktrack.cli.console;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop. A shutdown hook would not do: Flink's own hooks
 * run beside it, and take away what a last savepoint needs. A second signal ends the process.
 */
public final class Interrupt {
  private final CountDownLatch requested = new CountDownLatch(1);

  private Interrupt() {}

  public static Interrupt listen() {
    Interrupt interrupt = new Interrupt();
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              handler.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                if (interrupt.isRequested()) {
                  Runtime.getRuntime().halt(130);
                }
                interrupt.requested.countDown();
                return null;
              });
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException unavailable) {
      // The signal then ends the process at once, and the job resumes from its last checkpoint.
    }
    return interrupt;
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** Waits for up to this many milliseconds, and returns whether to stop. */
  public boolean await(long millis) throws InterruptedException {
    return requested.await(millis, TimeUnit.MILLISECONDS);
  }
}
