package dev.latchkey.provider.database;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.ClientTls;
import dev.latchkey.provider.net.TlsClients;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.postgresql.PGProperty;
import org.postgresql.ssl.WrappedFactory;

/** Has the JDBC driver use the TLS of the reactive one. The driver makes it by name, and hands it only strings. */
public final class JdbcTls extends WrappedFactory {
    private static final Map<String, Peer> OFFERED = new ConcurrentHashMap<>();

    private record Peer(String host, ClientTls tls) {}

    private final Peer peer;

    public JdbcTls(Properties properties) {
        this.peer = requireNonNull(OFFERED.get(PGProperty.SSL_FACTORY_ARG.getOrDefault(properties)));
    }

    /** Returns what withdraws the offer once the connection stands. */
    static Runnable offer(String host, ClientTls tls, Properties properties) {
        String key = UUID.randomUUID().toString();
        OFFERED.put(key, new Peer(host, tls));
        PGProperty.SSL_FACTORY.set(properties, JdbcTls.class.getName());
        PGProperty.SSL_FACTORY_ARG.set(properties, key);
        return () -> OFFERED.remove(key);
    }

    @Override
    public Socket createSocket(Socket socket, String address, int port, boolean autoClose) throws IOException {
        return TlsClients.wrap(socket, peer.host(), peer.tls());
    }
}
