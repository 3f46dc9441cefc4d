package io.risktrack.formats;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A file or an option cannot be used at all. The message names the place, cause and remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  /** For a file that cannot be read or written. */
  public static InputException of(Object file, IOException cause) {
    String why =
        String.valueOf(
            cause instanceof FileSystemException failure
                ? failure.getReason()
                : cause.getMessage());
    if (cause instanceof NoSuchFileException) {
      why = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      why = "it is a file, and a folder is needed";
    }
    return new InputException(file + ": " + why);
  }
}
