package dev.latchkey.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Files that are packed with the server. */
public final class Resources {
    private Resources() {}

    public static String text(String path) {
        try (InputStream content =
                Thread.currentThread().getContextClassLoader().getResourceAsStream(path)) {
            return new String(requireNonNull(content, path).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
