package dev.latchkey.provider.cache;

import dev.latchkey.config.Deployment;
import dev.latchkey.config.RedisUrl;
import io.quarkus.redis.client.RedisOptionsCustomizer;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.redis.client.RedisOptions;
import jakarta.inject.Singleton;

/** Sets what the Redis client's own settings leave unsafe or cannot take from a URL. */
@Singleton
class RedisConnections implements RedisOptionsCustomizer {
    private final Deployment deployment;

    RedisConnections(Deployment deployment) {
        this.deployment = deployment;
    }

    @Override
    public void customize(String clientName, RedisOptions options) {
        RedisUrl url = deployment.redis();
        options.setMasterName(url.master());
        // Left to itself, the client would take a trusted certificate of any other host.
        options.getNetClientOptions().setSsl(url.isTls()).setHostnameVerificationAlgorithm("HTTPS");
        if (url.rootCert() != null) {
            options.getNetClientOptions()
                    .setTrustOptions(new PemTrustOptions()
                            .addCertPath(url.rootCert().file().toString()));
        }
    }
}
