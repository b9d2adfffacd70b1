package dev.latchkey.controller.http;

import dev.latchkey.service.upkeep.Health;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

@Readiness
@Singleton
class ReadinessCheck implements HealthCheck {
    private final Health health;

    ReadinessCheck(Health health) {
        this.health = health;
    }

    @Override
    public HealthCheckResponse call() {
        boolean database = health.databaseIsUp();
        return HealthCheckResponse.named("storage")
                .status(database)
                .withData("postgres", database ? "up" : "down")
                .withData("redis", health.redisIsUp() ? "up" : "down")
                .build();
    }
}
