package dev.latchkey.provider.mailer;

import dev.latchkey.config.Certificates;
import dev.latchkey.config.SmtpRelay;
import jakarta.mail.Session;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Properties;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** A relay's settings, translated for Angus Mail. */
final class SmtpSessions {
    static final String PREFIX = "mail.smtp";

    private SmtpSessions() {}

    static Session of(SmtpRelay relay) {
        Properties properties = new Properties();
        properties.put("mail.mime.allowutf8", "true");
        properties.put(PREFIX + ".starttls.enable", Boolean.toString(relay.tls() == SmtpRelay.Tls.STARTTLS_IF_OFFERED));
        properties.put(PREFIX + ".starttls.required", Boolean.toString(relay.tls() == SmtpRelay.Tls.STARTTLS));
        properties.put(PREFIX + ".ssl.checkserveridentity", Boolean.toString(relay.checksName()));
        properties.put(PREFIX + ".ssl.socketFactory", trusting(relay.rootCert()));
        properties.put(PREFIX + ".auth.mechanisms", String.join(" ", relay.mechanisms()));
        return Session.getInstance(properties);
    }

    private static SSLSocketFactory trusting(@Nullable Certificates roots) {
        try {
            if (roots == null) {
                return SSLContext.getDefault().getSocketFactory();
            }
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (X509Certificate root : roots.all()) {
                store.setCertificateEntry(Integer.toString(store.size()), root);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException(e);
        }
    }
}
