package dev.latchkey.provider.tokens;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import org.jboss.logging.Logger;

/** Puts ACCP first among the JCA providers. It signs and verifies many times faster than the JDK's own. */
public final class NativeCrypto {
    private static final Logger LOG = Logger.getLogger(NativeCrypto.class);

    private NativeCrypto() {}

    public static void install() {
        try {
            AmazonCorrettoCryptoProvider.INSTANCE.assertHealthy();
            AmazonCorrettoCryptoProvider.install();
        } catch (RuntimeException | LinkageError e) {
            LOG.warnf("ACCP cannot load here (%s), so signatures use the slower plain Java", e.toString());
        }
    }
}
