package dev.latchkey.provider.tokens;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.app.AppSettings;
import dev.latchkey.model.session.Grant;
import dev.latchkey.model.token.KeyState;
import dev.latchkey.model.token.KeyTimes;
import dev.latchkey.model.token.StoredKey;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.provider.database.AppRepository;
import dev.latchkey.provider.database.ClientRepository;
import dev.latchkey.provider.database.GrantRepository;
import dev.latchkey.provider.database.SigningKeyRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** Knows how long the tokens of a key live, also when the tenant has lowered a lifetime since they were signed. */
@Singleton
public class KeyLives {
    /** How long another node may go on signing with a key after it has been replaced. */
    private static final Duration NOTICE_DELAY = Duration.ofSeconds(1);

    private final SigningKeyRepository keys;
    private final ClientRepository clients;
    private final AppRepository apps;
    private final GrantRepository grants;
    private final Clock clock;

    KeyLives(
            SigningKeyRepository keys,
            ClientRepository clients,
            AppRepository apps,
            GrantRepository grants,
            Clock clock) {
        this.keys = keys;
        this.clients = clients;
        this.apps = apps;
        this.grants = grants;
        this.clock = clock;
    }

    /** Call it in the transaction that is about to change a client's lifetimes. */
    public void beforeChange(App app) {
        apps.lock(app.id()).ifPresent(locked -> beforeChange(locked, locked.settings()));
    }

    /** Call it with the App locked, before its settings are replaced by these. */
    public void beforeChange(App app, AppSettings next) {
        keys.usable(app.id()).stream()
                .filter(StoredKey::isActive)
                .forEach(key -> keys.update(key.in(
                        KeyState.ACTIVE,
                        untilLastToken(app, key)
                                .activeFrom(requireNonNull(key.times().activatedAt()), next))));
    }

    /** The key's times if it stopped signing now. */
    public KeyTimes untilLastToken(App app, StoredKey key) {
        TokenType type = key.tokenType();
        Duration life = Collections.max(List.of(
                type.lifeIn(app.settings()),
                type.isPublished() ? clients.longestLife(app.id(), type) : Duration.ZERO,
                type == TokenType.REFRESH && grants.anyOffline(app.id()) ? Grant.OFFLINE_IDLE : Duration.ZERO));
        return key.times().withTokensUntil(clock.instant().plus(life).plus(NOTICE_DELAY));
    }
}
