package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.ClientId;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.provider.database.PushedRequestRepository;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Authorization requests that a client has sent ahead (RFC 9126). */
@Singleton
public class PushedRequests {
    public static final String PREFIX = "urn:ietf:params:oauth:request_uri:";

    private static final Duration LIFE = Duration.ofSeconds(90);
    /** Time to sign up, confirm an address and consent. */
    private static final Duration LIFE_IN_A_BROWSER = Duration.ofHours(1);

    private final PushedRequestRepository requests;
    private final RateLimits limits;
    private final Clock clock;

    PushedRequests(PushedRequestRepository requests, RateLimits limits, Clock clock) {
        this.requests = requests;
        this.limits = limits;
        this.clock = clock;
    }

    /** Section 2.2 */
    @Schema(name = "PushedRequest")
    public record Pushed(Secret requestUri, long expiresIn) {}

    /** The request, and the URI under which this browser can come back to it. */
    public record Opened(String parameters, Secret requestUri) {}

    public Pushed push(Client client, String parameters, Caller caller) {
        if (client.settings().isPublic()) {
            limits.takeFlow(client.appId(), caller);
        }
        Secret uri = Secret.generate(PREFIX);
        requests.insert(client, uri.digest(), parameters, clock.instant().plus(LIFE));
        return new Pushed(uri, LIFE.toSeconds());
    }

    /** Section 4: the client's URI works once. The pages go on with another, which works in that browser alone. */
    public Opened open(App app, ClientId client, Secret uri, Caller caller) {
        Digest device = requireNonNull(caller.deviceId());
        Instant now = clock.instant();
        Secret next = Secret.generate(PREFIX);
        return requests.claim(app.id(), client, uri.digest(), next.digest(), device, now, now.plus(LIFE_IN_A_BROWSER))
                .map(parameters -> new Opened(parameters, next))
                .or(() -> requests.findClaimed(app.id(), client, uri.digest(), device, now)
                        .map(parameters -> new Opened(parameters, uri)))
                .orElseThrow(PushedRequests::over);
    }

    void spend(AppId app, Digest pushed) {
        if (!requests.delete(app, pushed)) {
            throw over();
        }
    }

    private static Refusal over() {
        return Refusal.invalid("request_uri", "has expired or was used, so start again where you came from");
    }
}
