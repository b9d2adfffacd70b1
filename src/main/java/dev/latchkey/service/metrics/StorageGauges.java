package dev.latchkey.service.metrics;

import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.provider.database.OutboxRepository;
import dev.latchkey.provider.database.SigningKeyRepository;
import dev.latchkey.service.upkeep.Health;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The figures that are read when they are scraped. They are the same on every node. */
@Singleton
class StorageGauges {
    private final OutboxRepository outbox;
    private final SigningKeyRepository keys;
    private final Health health;
    private final Clock clock;

    StorageGauges(OutboxRepository outbox, SigningKeyRepository keys, Health health, Clock clock) {
        this.outbox = outbox;
        this.keys = keys;
        this.health = health;
        this.clock = clock;
    }

    void bindTo(MeterRegistry registry) {
        for (MessageKind kind : MessageKind.values()) {
            gauge("latchkey.outbox.depth", () -> outbox.depth(kind))
                    .tag("kind", kind.wireName())
                    .register(registry);
            gauge("latchkey.outbox.age.seconds", () -> secondsSince(outbox.oldest(kind)))
                    .tag("kind", kind.wireName())
                    .register(registry);
        }
        gauge(
                        "latchkey.key.age.seconds",
                        () -> secondsSince(keys.oldestActivation().orElse(null)))
                .register(registry);
        gauge("latchkey.storage.up", () -> health.databaseIsUp() ? 1 : 0)
                .tag("server", "postgres")
                .register(registry);
        gauge("latchkey.storage.up", () -> health.redisIsUp() ? 1 : 0)
                .tag("server", "redis")
                .register(registry);
    }

    private long secondsSince(@Nullable Instant time) {
        return time == null ? 0 : Duration.between(time, clock.instant()).toSeconds();
    }

    private static Gauge.Builder<Supplier<Number>> gauge(String name, Supplier<Number> value) {
        return Gauge.builder(name, () -> {
            try {
                return value.get();
            } catch (Refusal databaseAway) {
                return Double.NaN;
            }
        });
    }
}
