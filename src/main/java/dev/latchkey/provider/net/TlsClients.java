package dev.latchkey.provider.net;

import dev.latchkey.config.Certificates;
import dev.latchkey.config.ClientCertificate;
import dev.latchkey.config.ClientTls;
import dev.latchkey.config.SslMode;
import dev.latchkey.config.StartFailure;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Gives blocking and reactive clients the same trust, name check, certificate and protocols. */
public final class TlsClients {
    private static final String NAME_CHECK = "HTTPS";

    private TlsClients() {}

    public static void configure(NetClientOptions options, ClientTls tls) {
        if (tls.mode() == SslMode.DISABLE) {
            return;
        }
        options.setTrustOptions(TrustOptions.wrap(trust(tls)))
                .setHostnameVerificationAlgorithm(tls.mode() == SslMode.VERIFY_FULL ? NAME_CHECK : "")
                .setEnabledSecureTransportProtocols(Set.copyOf(tls.protocols()));
        ClientCertificate own = tls.clientCert();
        if (own != null) {
            options.setKeyCertOptions(KeyCertOptions.wrap(own.keyManagers()));
        }
    }

    /** TLS over a socket that is connected to the host of that name. */
    public static SSLSocket wrap(Socket socket, String host, ClientTls tls) throws IOException {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            ClientCertificate own = tls.clientCert();
            context.init(
                    own == null ? null : own.keyManagers().getKeyManagers(),
                    trust(tls).getTrustManagers(),
                    null);
            var secured = (SSLSocket) context.getSocketFactory().createSocket(socket, host, socket.getPort(), true);
            SSLParameters parameters = secured.getSSLParameters();
            parameters.setProtocols(tls.protocols().toArray(String[]::new));
            if (tls.mode() == SslMode.VERIFY_FULL) {
                parameters.setEndpointIdentificationAlgorithm(NAME_CHECK);
            }
            secured.setSSLParameters(parameters);
            return secured;
        } catch (GeneralSecurityException e) {
            throw new IOException(e);
        }
    }

    /** The modes below verify-ca encrypt without asking who answers, as in libpq. */
    private static TrustManagerFactory trust(ClientTls tls) {
        if (!tls.verifies()) {
            return InsecureTrustManagerFactory.INSTANCE;
        }
        try {
            var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store(tls.rootCert()));
            return trust;
        } catch (GeneralSecurityException | IOException e) {
            throw new StartFailure("Cannot read the JVM's trust store", e);
        }
    }

    /** Null stands for the JVM's own. */
    private static @Nullable KeyStore store(@Nullable Certificates roots) throws GeneralSecurityException, IOException {
        if (roots == null) {
            return null;
        }
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (X509Certificate root : roots.all()) {
            store.setCertificateEntry("root " + store.size(), root);
        }
        return store;
    }
}
