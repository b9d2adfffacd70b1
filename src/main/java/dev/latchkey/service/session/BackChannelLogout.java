package dev.latchkey.service.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.Futures;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.outbox.MessageKind;
import dev.latchkey.model.outbox.OutboxMessage;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.Session;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.SessionRepository;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundFailure;
import dev.latchkey.provider.outbound.OutboundReply;
import dev.latchkey.provider.outbound.OutboundRequest;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.outbox.FailedTry;
import dev.latchkey.service.outbox.MessageHandler;
import dev.latchkey.service.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the clients of a session that it has ended (OpenID Connect Back-Channel Logout). */
@Singleton
class BackChannelLogout implements MessageHandler {
    private static final String EVENT = "http://schemas.openid.net/event/backchannel-logout";
    private static final Duration TOKEN_LIFE = Duration.ofMinutes(2);

    private final SessionRepository sessions;
    private final ClientDirectory clients;
    private final KeyStorage keys;
    private final Outbox outbox;
    private final Outbound outbound;
    private final Clock clock;

    BackChannelLogout(
            SessionRepository sessions,
            ClientDirectory clients,
            KeyStorage keys,
            Outbox outbox,
            Outbound outbound,
            Clock clock) {
        this.sessions = sessions;
        this.clients = clients;
        this.keys = keys;
        this.outbox = outbox;
        this.outbound = outbound;
        this.clock = clock;
    }

    record Notice(ClientId clientId, UserId userId, SessionId sessionId) {}

    void announce(Session session) {
        announceExceptTo(null, session);
    }

    void announceExceptTo(@Nullable ClientId spared, Session session) {
        for (ClientId id : sessions.clientsOf(session)) {
            if (!id.equals(spared)
                    && clients.get(session.appId(), id)
                            .map(client -> client.settings().backchannelLogoutUri())
                            .isPresent()) {
                outbox.add(session.appId(), kind(), id, new Notice(id, session.userId(), session.id()));
            }
        }
    }

    @Override
    public MessageKind kind() {
        return MessageKind.BACK_CHANNEL_LOGOUT;
    }

    @Override
    public int threads() {
        return 64;
    }

    @Override
    public Duration patience() {
        return Duration.ofDays(3);
    }

    @Override
    public void handle(OutboxMessage message) {
        Notice notice = outbox.payloadOf(message, Notice.class);
        Client client = clients.get(message.appId(), notice.clientId()).orElse(null);
        WebUrl uri = client == null ? null : client.settings().backchannelLogoutUri();
        if (client == null || uri == null) {
            return;
        }
        OutboundReply reply;
        try {
            reply = outbound.deliver(
                    Owner.current(),
                    OutboundRequest.form(
                            uri, Map.of("logout_token", tokenFor(client, notice).value())));
        } catch (OutboundFailure failure) {
            throw FailedTry.temporary(failure.reason(), null);
        }
        // Section 2.8: 400 is the client's final word on this token.
        if (reply.status() == 400) {
            throw FailedTry.permanent(null, "the client answered 400");
        }
        if (!reply.isSuccess()) {
            throw FailedTry.temporary("the client answered " + reply.status(), reply.retryAt(clock.instant()));
        }
    }

    /** Signed at each try, so that a late one does not carry an expired token. */
    private Token tokenFor(Client client, Notice notice) {
        Instant now = clock.instant();
        ObjectNode events = Json.MAPPER.createObjectNode();
        events.putObject("events").putObject(EVENT);
        Claims claims = new Claims(notice.userId(), now, now.plus(TOKEN_LIFE))
                .with("aud", client.id())
                .with(SessionTokens.SESSION, notice.sessionId())
                .withAll(events);
        return Futures.await(keys.load(client.appId())).signLogoutFor(client, claims);
    }
}
