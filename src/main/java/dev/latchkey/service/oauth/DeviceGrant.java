package dev.latchkey.service.oauth;

import dev.latchkey.config.PublicUrl;
import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.DeviceCode;
import dev.latchkey.model.error.OAuthRefusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.GrantId;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.GrantType;
import dev.latchkey.model.oauth.ScopePolicy;
import dev.latchkey.model.oauth.Scopes;
import dev.latchkey.model.oauth.TokenReply;
import dev.latchkey.model.oauth.TokenTarget;
import dev.latchkey.model.oauth.UserCode;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.session.GrantTerms;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.provider.database.DeviceCodeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.session.SessionTokens;
import dev.latchkey.service.signin.SignInFlow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The device's side of RFC 8628: asking for a code, and polling with it. */
@Singleton
public class DeviceGrant {
    private static final int INTERVAL_SECONDS = 5;
    /** A poll that set out on time may arrive a little sooner after the one before. */
    private static final Duration MIN_PAUSE = Duration.ofSeconds(INTERVAL_SECONDS - 1L);
    /** How long a device that is late is still told that its code has expired. */
    private static final Duration MEMORY = Duration.ofHours(1);

    private final DeviceCodeRepository codes;
    private final ApiResources resources;
    private final SignInFlow flow;
    private final SessionTokens tokens;
    private final TokenReplies replies;
    private final RateLimits limits;
    private final PublicUrl publicUrl;
    private final Transactions transactions;
    private final Clock clock;

    DeviceGrant(
            DeviceCodeRepository codes,
            ApiResources resources,
            SignInFlow flow,
            SessionTokens tokens,
            TokenReplies replies,
            RateLimits limits,
            PublicUrl publicUrl,
            Transactions transactions,
            Clock clock) {
        this.codes = codes;
        this.resources = resources;
        this.flow = flow;
        this.tokens = tokens;
        this.replies = replies;
        this.limits = limits;
        this.publicUrl = publicUrl;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Section 3.2 */
    @Schema(name = "DeviceAuthorization")
    public record Started(
            Secret deviceCode,
            UserCode userCode,
            String verificationUri,
            String verificationUriComplete,
            long expiresIn,
            int interval) {}

    public Started start(App app, Client client, @Nullable Scopes requested, Audience audience, Caller caller) {
        if (!client.settings().allows(GrantType.DEVICE_CODE)) {
            throw new OAuthRefusal(OAuthRefusal.Code.UNAUTHORIZED_CLIENT, "The client may not use the device grant.");
        }
        limits.takeFlow(app.id(), caller);
        Secret secret = Secret.generate("");
        Instant now = clock.instant();
        DeviceCode code = new DeviceCode(
                secret.digest(),
                app.id(),
                client.id(),
                new DeviceCode.Request(
                        ScopePolicy.grantable(client, audience, requested), audience.ids(), caller.address()),
                false,
                null,
                now);
        UserCode userCode = Stream.generate(UserCode::random)
                .filter(candidate -> codes.insert(code, candidate, now.plus(MEMORY)))
                .findFirst()
                .orElseThrow();
        String page = publicUrl.issuer(app.id()) + LinkPage.DEVICE;
        return new Started(
                secret,
                userCode,
                page,
                page + "?user_code=" + userCode.value(),
                DeviceCode.LIFE.toSeconds(),
                INTERVAL_SECONDS);
    }

    /** Section 3.5 */
    public TokenReply poll(App app, Client client, Secret deviceCode, TokenTarget target, Caller caller) {
        Instant now = clock.instant();
        DeviceCode code = codes.find(client, deviceCode.digest()).orElseThrow(DeviceGrant::unknown);
        if (!code.isLiveAt(now)) {
            throw new OAuthRefusal(OAuthRefusal.Code.EXPIRED_TOKEN, "The device code has expired.");
        }
        if (!code.answered()) {
            throw codes.recordPoll(code, now, now.plus(MIN_PAUSE))
                    ? new OAuthRefusal(OAuthRefusal.Code.AUTHORIZATION_PENDING, "The user has not answered yet.")
                    : new OAuthRefusal(
                            OAuthRefusal.Code.SLOW_DOWN, "Wait " + INTERVAL_SECONDS + " seconds between polls.");
        }
        TokenTarget granted =
                new TokenTarget(resources.granted(app, code.request().resources()), target.key());
        return replies.of(
                transactions.get(() -> {
                    SignedIn holder = Optional.ofNullable(code.approvedIn())
                            .flatMap(session -> flow.branch(app, session, caller))
                            .orElseThrow(() -> new OAuthRefusal(
                                    OAuthRefusal.Code.ACCESS_DENIED, "The user said no, or has signed out since."));
                    if (!codes.delete(code)) {
                        throw unknown();
                    }
                    return tokens.issueFirst(
                            holder,
                            client,
                            GrantId.random(),
                            GrantTerms.of(holder.session(), code.request().scopes(), null, granted),
                            target);
                }),
                client,
                null);
    }

    private static OAuthRefusal unknown() {
        return new OAuthRefusal(
                OAuthRefusal.Code.INVALID_GRANT, "The device code is unknown, was used, or is another client's.");
    }
}
