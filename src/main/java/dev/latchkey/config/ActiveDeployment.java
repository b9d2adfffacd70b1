package dev.latchkey.config;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** Hands what was settled before Quarkus started to the beans inside it. */
@Singleton
public class ActiveDeployment {
    private static volatile @Nullable Deployment active;

    public static void set(Deployment deployment) {
        active = deployment;
    }

    @Produces
    @Singleton
    Deployment deployment() {
        return requireNonNull(active, "the server must be started through its main class");
    }

    @Produces
    @Singleton
    Settings settings(Deployment deployment) {
        return deployment.settings();
    }

    @Produces
    @Singleton
    PublicUrl publicUrl(Settings settings) {
        return settings.publicUrl();
    }

    /** Ticks in microseconds, as PostgreSQL does, so that a time is the same before and after it is stored. */
    @Produces
    @Singleton
    Clock clock() {
        InstantSource micros = () -> Instant.now().truncatedTo(ChronoUnit.MICROS);
        return micros.withZone(ZoneOffset.UTC);
    }
}
