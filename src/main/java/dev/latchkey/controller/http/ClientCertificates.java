package dev.latchkey.controller.http;

import dev.latchkey.config.Settings;
import dev.latchkey.config.TlsSettings;
import io.quarkus.arc.Unremovable;
import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemTrustOptions;
import jakarta.inject.Singleton;

/** Asks for client certificates if the operator wants them. Quarkus's own switch is fixed when the server is built. */
@Singleton
@Unremovable
class ClientCertificates implements HttpServerOptionsCustomizer {
    private final Settings settings;

    ClientCertificates(Settings settings) {
        this.settings = settings;
    }

    @Override
    public void customizeHttpsServer(HttpServerOptions options) {
        TlsSettings tls = settings.node().tls();
        if (tls != null && tls.clientCa() != null) {
            options.setClientAuth(io.vertx.core.http.ClientAuth.REQUIRED)
                    .setTrustOptions(new PemTrustOptions()
                            .addCertPath(tls.clientCa().file().toString()));
        }
    }
}
