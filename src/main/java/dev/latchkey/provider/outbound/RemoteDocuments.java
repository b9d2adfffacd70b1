package dev.latchkey.provider.outbound;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.net.WebUrl;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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
    private static final int MAX_FETCHES = 32;
    private static final int MAX_FETCHES_PER_APP = 8;

    private final Outbound outbound;
    private final Clock clock;
    private final Cache<WebUrl, Fetched> cache = Caffeine.newBuilder()
            .maximumWeight(4_000_000)
            .<WebUrl, Fetched>weigher((url, fetched) -> 500 + fetched.text().length())
            .expireAfterWrite(MAX_LIFE)
            .build();
    private final List<AppId> fetching = new ArrayList<>();

    RemoteDocuments(Outbound outbound, Clock clock) {
        this.outbound = outbound;
        this.clock = clock;
    }

    /** The text is that of the document, or says why there is none. */
    private record Fetched(boolean found, String text, Instant at, Duration life) {}

    /** Throws {@link OutboundFailure} if there is none. With again, a copy that is only seconds old will still do. */
    public JsonNode get(AppId app, WebUrl url, boolean again) {
        Fetched fetched = cache.getIfPresent(url);
        if (fetched == null || !clock.instant().isBefore(fetched.at().plus(again ? MIN_PAUSE : fetched.life()))) {
            fetched = fetchInTurn(app, url);
            cache.put(url, fetched);
        }
        if (!fetched.found()) {
            throw new OutboundFailure(fetched.text());
        }
        try {
            return Json.MAPPER.readTree(fetched.text());
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new OutboundFailure("it is not JSON");
        }
    }

    private Fetched fetchInTurn(AppId app, WebUrl url) {
        synchronized (fetching) {
            if (fetching.size() >= MAX_FETCHES || Collections.frequency(fetching, app) >= MAX_FETCHES_PER_APP) {
                throw Refusal.retryLater(
                        Problem.UNAVAILABLE, Duration.ofSeconds(1), "too many documents are being fetched");
            }
            fetching.add(app);
        }
        try {
            OutboundReply reply = outbound.send(OutboundRequest.get(url));
            if (reply.status() != 200 || reply.body().length() > MAX_LENGTH) {
                throw new OutboundFailure(
                        reply.status() == 200 ? "it is larger than 32 KiB" : "its server answered " + reply.status());
            }
            return new Fetched(true, reply.body(), clock.instant(), lifeOf(reply));
        } catch (OutboundFailure failure) {
            return new Fetched(false, requireNonNull(failure.getMessage()), clock.instant(), MIN_PAUSE);
        } finally {
            synchronized (fetching) {
                fetching.remove(app);
            }
        }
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
