package dev.latchkey.service.metrics;

import static java.util.Objects.requireNonNull;

import dev.latchkey.config.Settings;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.text.WireName;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What this node counts, in Prometheus's format. Every label is a constant, so none names a tenant or grows with them. */
@Singleton
public class Metrics {
    private static final Duration[] BUCKETS = LongStream.of(1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** Null while nobody could read it, which saves the hot paths the counting. */
    private final @Nullable PrometheusMeterRegistry registry;

    Metrics(Settings settings, StorageGauges storage) {
        registry = settings.node().metricsPort() == null ? null : new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        if (registry != null) {
            storage.bindTo(registry);
            new JvmMemoryMetrics().bindTo(registry);
            new ProcessorMetrics().bindTo(registry);
        }
    }

    public void signIn(AuthMethod firstFactor, boolean succeeded) {
        count("latchkey.sign.ins", "method", firstFactor.wireName(), "result", result(succeeded));
    }

    /** Runs the check of a code or a passkey, and counts its refusal as a failed sign-in. */
    public void checking(AuthMethod method, Runnable check) {
        try {
            check.run();
        } catch (Refusal refusal) {
            signIn(method, false);
            throw refusal;
        }
    }

    public void grant(GrantType type, boolean succeeded) {
        count("latchkey.grants", "grant_type", type.wireName(), "result", result(succeeded));
    }

    public void limitHit(WireName limit) {
        count("latchkey.limit.hits", "limit", limit.wireName());
    }

    public void request(WireName area, int status, long nanos) {
        if (registry != null) {
            io.micrometer.core.instrument.Timer.builder("latchkey.request")
                    .tags("area", area.wireName(), "status", status / 100 + "xx")
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry)
                    .record(nanos, TimeUnit.NANOSECONDS);
        }
    }

    /** It reads the database, so it must not run on an event loop. */
    public String scrape() {
        return requireNonNull(registry).scrape();
    }

    private void count(String name, String... labels) {
        if (registry != null) {
            registry.counter(name, labels).increment();
        }
    }

    private static String result(boolean succeeded) {
        return succeeded ? "success" : "failure";
    }
}
