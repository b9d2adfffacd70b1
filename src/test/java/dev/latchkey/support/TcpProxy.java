package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;

/** An address on loopback that leads to a port of choice, as a load balancer's does, and can lose what it carries. */
public final class TcpProxy implements AutoCloseable {
    private static final int NOWHERE = 0;
    private static final int REMEMBERED_BYTES = 2048;

    private final ServerSocket listener;
    private final Set<Link> links = ConcurrentHashMap.newKeySet();
    private volatile int target;

    private static final class Link {
        private final Socket client;
        private final Socket server = new Socket();
        private volatile String lastSent = "";
        private volatile boolean swallows;

        Link(Socket client) {
            this.client = client;
        }
    }

    public TcpProxy(int target) {
        this("127.0.0.1", 0, target);
    }

    public TcpProxy(String loopbackAddress, int port, int target) {
        try {
            this.listener = new ServerSocket(port, 50, InetAddress.getByName(loopbackAddress));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        this.target = target;
        inBackground(() -> {
            while (!listener.isClosed()) {
                Link link = new Link(listener.accept());
                links.add(link);
                inBackground(() -> open(link));
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** New connections go there, and the open ones stay as they are. */
    public TcpProxy leadTo(int port) {
        target = port;
        return this;
    }

    public void cutConnections() {
        links.forEach(this::cut);
    }

    /** Open connections stay silent for good, and so do new ones until it leads somewhere again. */
    public void hang() {
        target = NOWHERE;
        swallow(lastSent -> true);
    }

    /** Silences the open connections whose client has lately sent such text, and returns their number. */
    public long swallow(Predicate<String> lastSent) {
        links.stream().filter(link -> lastSent.test(link.lastSent)).forEach(link -> link.swallows = true);
        return links.stream().filter(link -> link.swallows).count();
    }

    /** How many connections their clients have not closed. */
    public int connections() {
        return links.size();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cutConnections();
    }

    private void open(Link link) throws IOException {
        try {
            int port = target;
            if (port == NOWHERE) {
                link.swallows = true;
            } else {
                link.client.setTcpNoDelay(true);
                link.server.setTcpNoDelay(true);
                link.server.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
                inBackground(() -> {
                    try {
                        copy(link, link.server, link.client);
                    } finally {
                        if (!link.swallows) {
                            cut(link);
                        }
                    }
                });
            }
            copy(link, link.client, link.server);
        } finally {
            cut(link);
        }
    }

    private static void copy(Link link, Socket from, Socket to) throws IOException {
        InputStream in = from.getInputStream();
        byte[] buffer = new byte[16_384];
        for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
            if (from.equals(link.client)) {
                String sent = link.lastSent + new String(buffer, 0, length, ISO_8859_1);
                link.lastSent = sent.substring(Math.max(0, sent.length() - REMEMBERED_BYTES));
            }
            if (!link.swallows) {
                to.getOutputStream().write(buffer, 0, length);
            }
        }
    }

    private void cut(Link link) {
        links.remove(link);
        try {
            link.client.close();
            link.server.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private interface Io {
        void run() throws IOException;
    }

    /** A closed socket is how each of these tasks ends. */
    private static void inBackground(Io task) {
        Thread thread = new Thread(new FutureTask<>(() -> {
            task.run();
            return true;
        }));
        thread.setDaemon(true);
        thread.start();
    }
}
