package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.stream.Stream;

/** A request written byte by byte, for what an HTTP client would mend or refuse to send. */
public record RawHttp(int status, String head, String body) {
    /** The head has its lines without their ends. Each character goes out as UTF-8. */
    public static RawHttp send(String server, String requestLine, String... headers) {
        URI uri = URI.create(server);
        try (Socket socket = new Socket(uri.getHost(), uri.getPort())) {
            socket.setSoTimeout(10_000);
            String head = Stream.concat(Stream.of(requestLine), Arrays.stream(headers))
                    .collect(joining("\r\n", "", "\r\n\r\n"));
            socket.getOutputStream().write(head.getBytes(UTF_8));
            return read(new BufferedInputStream(socket.getInputStream()));
        } catch (IOException e) {
            throw new UncheckedIOException(requestLine, e);
        }
    }

    public static RawHttp get(String url, String... headers) {
        int path = url.indexOf('/', "http://".length());
        return send(
                url.substring(0, path),
                "GET " + url.substring(path) + " HTTP/1.1",
                Stream.concat(Stream.of("Host: localhost"), Arrays.stream(headers))
                        .toArray(String[]::new));
    }

    private static RawHttp read(InputStream in) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf("\r\n\r\n") < 0) {
            int next = in.read();
            assertThat(next).as("more after %s", text).isNotNegative();
            text.append((char) next);
        }
        RawHttp head = new RawHttp(Integer.parseInt(text.substring(9, 12)), text.toString(), "");
        String length = head.header("Content-Length");
        byte[] body = length == null ? in.readAllBytes() : in.readNBytes(Integer.parseInt(length));
        return new RawHttp(head.status(), head.head(), new String(body, UTF_8));
    }

    /** Null if there is none. */
    public String header(String name) {
        return head.lines()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst()
                .orElse(null);
    }
}
