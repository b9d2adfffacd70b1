package dev.latchkey.model.app;

import dev.latchkey.model.id.AccountId;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.secret.SigningAlgorithm;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An App. The platform App alone has no Account.
 *
 * @param formerAlgorithm what signs access tokens while the key of a newly chosen algorithm is being published
 */
public record App(
        AppId id,
        @Nullable AccountId accountId,
        AppSettings settings,
        Instant createdAt,
        Instant updatedAt,
        SigningAlgorithm formerAlgorithm) {
    public static App create(AppId id, @Nullable AccountId account, AppSettings settings, Instant now) {
        return new App(id, account, settings, now, now, settings.accessTokenAlg());
    }

    public App with(AppSettings changed, Instant now) {
        return new App(
                id,
                accountId,
                changed,
                createdAt,
                now,
                changed.accessTokenAlg() == settings.accessTokenAlg() ? formerAlgorithm : settings.accessTokenAlg());
    }

    public String name() {
        return settings.name().value();
    }
}
