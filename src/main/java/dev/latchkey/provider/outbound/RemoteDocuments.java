package dev.latchkey.provider.outbound;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.Futures;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.turns.Owner;
import dev.latchkey.model.turns.Turns;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** JSON that clients publish. Anyone can make this server ask for it, so it is cached and few threads may wait for it. */
@Singleton
public class RemoteDocuments {
    /** However often it is asked for, and whatever its headers say. A failure is remembered for as long. */
    private static final Duration MIN_PAUSE = Duration.ofSeconds(5);

    private static final Duration USUAL_LIFE = Duration.ofMinutes(5);
    private static final Duration MAX_LIFE = Duration.ofHours(1);
    private static final Pattern MAX_AGE = Pattern.compile("(?i)max-age=([0-9]{1,9})|no-store|no-cache");
    private static final int MAX_LENGTH = 32 * 1024;

    private final Outbound outbound;
    private final Clock clock;
    private final Cache<WebUrl, Fetched> cache = Caffeine.newBuilder()
            .maximumWeight(4_000_000)
            .<WebUrl, Fetched>weigher((url, fetched) -> 500 + fetched.text().length())
            .expireAfterWrite(MAX_LIFE)
            .build();
    private final Map<WebUrl, CompletableFuture<Fetched>> underWay = new ConcurrentHashMap<>();
    private final Turns forTenants = Turns.of("a key set", 48, 1);
    /** Apart from the others, so that slow URLs which anyone can name hold up no client of a tenant's. */
    private final Turns forStrangers = Turns.of("a metadata document", 24, 1);

    RemoteDocuments(Outbound outbound, Clock clock) {
        this.outbound = outbound;
        this.clock = clock;
    }

    private enum Result {
        FOUND,
        UNUSABLE,
        UNREACHABLE
    }

    /** The text is that of the document, or says why there is none. */
    private record Fetched(Result result, String text, Instant triedAt, Instant until) {}

    /**
     * Throws {@link OutboundFailure} while its server is away, and {@link InvalidValue} if that has no such document.
     *
     * @param vouched whether a tenant has entered the URL
     * @param again whether a cached copy will do only if it is seconds old
     */
    public JsonNode get(Owner owner, boolean vouched, WebUrl url, boolean again) {
        Fetched fetched = cache.getIfPresent(url);
        if (fetched == null
                || !clock.instant().isBefore(again ? fetched.triedAt().plus(MIN_PAUSE) : fetched.until())) {
            fetched = (vouched ? forTenants : forStrangers).run(owner, () -> fetchOnce(owner, url));
        }
        try {
            return switch (fetched.result()) {
                case FOUND -> Json.MAPPER.readTree(fetched.text());
                case UNUSABLE -> throw new InvalidValue(fetched.text());
                case UNREACHABLE -> throw new OutboundFailure(fetched.text());
            };
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new InvalidValue("it is not JSON");
        }
    }

    /** Those who want a URL at the same moment share one request. */
    private Fetched fetchOnce(Owner owner, WebUrl url) {
        CompletableFuture<Fetched> own = new CompletableFuture<>();
        CompletableFuture<Fetched> earlier = underWay.putIfAbsent(url, own);
        if (earlier != null) {
            return Futures.await(earlier);
        }
        try {
            return Futures.await(own.completeAsync(() -> remember(url, fetch(owner, url)), Runnable::run));
        } finally {
            underWay.remove(url);
        }
    }

    /** An outage does not displace a copy that is still good. */
    private Fetched remember(WebUrl url, Fetched fresh) {
        return cache.asMap()
                .merge(
                        url,
                        fresh,
                        (old, now) -> now.result() == Result.UNREACHABLE
                                        && old.until().isAfter(now.until())
                                ? new Fetched(old.result(), old.text(), now.triedAt(), old.until())
                                : now);
    }

    private Fetched fetch(Owner owner, WebUrl url) {
        try {
            OutboundReply reply = outbound.send(owner, OutboundRequest.get(url));
            if (reply.status() != 200) {
                return fetched(
                        reply.status() >= 500 || reply.status() == 429 ? Result.UNREACHABLE : Result.UNUSABLE,
                        "its server answered " + reply.status(),
                        MIN_PAUSE);
            }
            return reply.body().length() > MAX_LENGTH
                    ? fetched(Result.UNUSABLE, "it is larger than 32 KiB", MIN_PAUSE)
                    : fetched(Result.FOUND, reply.body(), lifeOf(reply));
        } catch (OutboundFailure failure) {
            return fetched(Result.UNREACHABLE, requireNonNull(failure.getMessage()), MIN_PAUSE);
        }
    }

    private Fetched fetched(Result result, String text, Duration life) {
        Instant now = clock.instant();
        return new Fetched(result, text, now, now.plus(life));
    }

    private static Duration lifeOf(OutboundReply reply) {
        Matcher header = MAX_AGE.matcher(reply.cacheControl());
        if (!header.find()) {
            return USUAL_LIFE;
        }
        long seconds = Long.parseLong(requireNonNullElse(header.group(1), "0"));
        return Duration.ofSeconds(Math.max(MIN_PAUSE.toSeconds(), Math.min(seconds, MAX_LIFE.toSeconds())));
    }
}
