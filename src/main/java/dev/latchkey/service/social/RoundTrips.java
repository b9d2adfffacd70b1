package dev.latchkey.service.social;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.SessionId;
import dev.latchkey.model.id.TripId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.signin.Trip;
import dev.latchkey.model.social.Connection;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.token.TokenType;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.provider.database.TripRepository;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.social.ProviderFailure;
import dev.latchkey.provider.social.SocialProvider;
import dev.latchkey.provider.social.SocialProviders;
import dev.latchkey.provider.tokens.Claims;
import dev.latchkey.provider.tokens.KeyStorage;
import dev.latchkey.provider.tokens.VerifiedToken;
import dev.latchkey.service.connection.Connections;
import dev.latchkey.service.limit.RateLimits;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Sends a browser to a provider, and finds out who it is when it comes back. */
@Singleton
public class RoundTrips {
    private static final Logger LOG = Logger.getLogger(RoundTrips.class);
    private static final Duration LIFE = Duration.ofMinutes(10);
    /** A trip that has run out is kept for a day, so that its browser can start again towards the same destination. */
    private static final Duration MEMORY = Duration.ofDays(1);

    private static final Set<String> DENIALS = Set.of("access_denied", "user_cancelled_authorize", "consent_required");

    private final Connections connections;
    private final SocialProviders providers;
    private final TripRepository trips;
    private final KeyStorage keys;
    private final DataKeys dataKeys;
    private final RateLimits limits;
    private final Clock clock;

    RoundTrips(
            Connections connections,
            SocialProviders providers,
            TripRepository trips,
            KeyStorage keys,
            DataKeys dataKeys,
            RateLimits limits,
            Clock clock) {
        this.connections = connections;
        this.providers = providers;
        this.trips = trips;
        this.keys = keys;
        this.dataKeys = dataKeys;
        this.limits = limits;
        this.clock = clock;
    }

    /** The parameters of a provider's callback. */
    public record Arrival(
            @Nullable Secret code,
            @Nullable String error,
            @Nullable String issuer,
            @Nullable String user) {}

    public record Resumed(Trip trip, boolean inTime) {}

    /** Returns the URL at the provider. */
    public String begin(
            App app, ProviderName name, @Nullable SessionId linkTo, @Nullable Token invitation, Caller caller) {
        limits.takeFlow(app.id(), caller);
        Trip trip = new Trip(
                name,
                Secret.generate(""),
                Secret.generate(""),
                requireNonNull(caller.device()).next(),
                linkTo,
                invitation);
        SocialProvider.Visit visit = visit(app, trip);
        TripId id = TripId.random();
        Instant now = clock.instant();
        Token state = keys.of(app).sign(TokenType.OAUTH, new Claims(id, now, now.plus(LIFE)));
        String url = explained(visit.connection(), () -> providers.of(name).authorizationUrl(visit, state));
        trips.insert(
                app.id(),
                id,
                requireNonNull(caller.deviceId()),
                dataKeys.of(app.id()).seal(Json.write(trip), SealedAs.SOCIAL_TRIP, id.value()),
                now.plus(MEMORY));
        return url;
    }

    /** RFC 9700 sections 4.4 and 4.7: a state works once, in its own browser, at its own provider's callback. */
    public Resumed resume(App app, ProviderName name, Token state, Caller caller) {
        limits.takeFlow(app.id(), caller);
        VerifiedToken token = keys.of(app).verifyAtAnyAge(state, TokenType.OAUTH);
        TripId id = token.get("sub", TripId::new);
        Trip trip = trips.spend(app.id(), id, requireNonNull(caller.deviceId()))
                .map(stored ->
                        Json.read(dataKeys.of(app.id()).open(stored, SealedAs.SOCIAL_TRIP, id.value()), Trip.class))
                .filter(found -> found.provider().equals(name))
                .orElseThrow(() -> Refusal.because(
                        Problem.INVALID_TOKEN, "the state was used, or is another browser's or provider's"));
        return new Resumed(trip, clock.instant().isBefore(token.time("exp")));
    }

    public SocialProfile identify(App app, Resumed resumed, Arrival arrival) {
        if (!resumed.inTime()) {
            throw Refusal.because(Problem.INVALID_TOKEN, "the round trip took too long");
        }
        ProviderName name = resumed.trip().provider();
        SocialProvider.Visit visit = visit(app, resumed.trip());
        return explained(visit.connection(), () -> {
            Secret code = arrival.code();
            String error = requireNonNullElse(arrival.error(), "");
            if (code == null || !error.isEmpty()) {
                throw new ProviderFailure(
                        DENIALS.contains(error) ? ProviderFailure.Kind.DENIED : ProviderFailure.Kind.REFUSED,
                        "callback: " + error);
            }
            SocialProfile person = providers
                    .of(name)
                    .identify(
                            visit,
                            connections.secretOf(app, name),
                            new SocialProvider.Return(code, arrival.issuer(), arrival.user()));
            return visit.connection().linksByEmail() ? person : person.unverified();
        });
    }

    private SocialProvider.Visit visit(App app, Trip trip) {
        Connection connection = connections.offered(app).stream()
                .filter(offered -> offered.name().equals(trip.provider()))
                .findFirst()
                .orElseThrow(() -> Refusal.of(Problem.METHOD_DISABLED));
        return new SocialProvider.Visit(Owner.of(app), connection, connections.redirectUri(app, trip.provider()), trip);
    }

    private static <T> T explained(Connection connection, Supplier<T> call) {
        try {
            return call.get();
        } catch (ProviderFailure failure) {
            LOG.infof("Sign-in with %s failed: %s", connection.name().value(), failure.getMessage());
            throw Refusal.of(
                    Problem.PROVIDER_FAILED,
                    Texts.of("error.provider." + failure.kind().wireName(), connection.title()));
        }
    }
}
