package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A server on loopback whose every byte a test decides, for what no well-behaved server would do. */
public final class SocketServer implements AutoCloseable {
    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Boolean> stoppedAccepting = new CompletableFuture<>();
    private final List<Socket> accepted = new CopyOnWriteArrayList<>();

    public interface Conversation {
        void hold(Socket socket) throws IOException, InterruptedException;
    }

    public SocketServer(Conversation conversation) {
        this("127.0.0.1", 0, conversation);
    }

    public SocketServer(String loopbackAddress, int port, Conversation conversation) {
        listener = RelyingParty.unchecked(() -> new ServerSocket(port, 50, InetAddress.getByName(loopbackAddress)));
        threads.submit(() -> {
            try {
                while (true) {
                    serve(listener.accept(), conversation);
                }
            } finally {
                stoppedAccepting.complete(true);
            }
        });
    }

    private void serve(Socket socket, Conversation conversation) {
        accepted.add(socket);
        threads.submit(() -> {
            try (socket) {
                conversation.hold(socket);
            }
            return null;
        });
    }

    public static String readLine(Socket socket) throws IOException {
        InputStream in = socket.getInputStream();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next == -1) {
                throw new EOFException();
            }
            line.write(next);
        }
        return line.toString(UTF_8).replaceFirst("\r$", "");
    }

    public static void write(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    /** Says nothing more, until the other side gives up. */
    public static void hang(Socket socket) throws IOException {
        socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        throw new EOFException();
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int connections() {
        return accepted.size();
    }

    /** The first is 1. */
    public int numberOf(Socket socket) {
        return accepted.indexOf(socket) + 1;
    }

    public long openConnections() {
        return accepted.stream().filter(socket -> !socket.isClosed()).count();
    }

    public void dropConnections() throws IOException {
        for (Socket socket : accepted) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        // The port stays bound until the thread has left accept().
        stoppedAccepting.join();
        dropConnections();
        threads.shutdownNow();
    }
}
