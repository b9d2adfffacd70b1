package dev.latchkey.service.app;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.latchkey.model.app.App;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.id.AppId;
import dev.latchkey.provider.database.EventRepository;
import dev.latchkey.provider.database.UserRepository;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/** How much an App is used. */
@Singleton
public class AppActivity {
    private static final int DAYS = 30;

    /** Figures that took so many rows to count are kept for a minute. */
    private static final long MANY = 20_000;

    private final Cache<AppId, Figures> costly = Caffeine.newBuilder()
            .maximumSize(1000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();
    private final UserRepository users;
    private final EventRepository events;
    private final Clock clock;

    AppActivity(UserRepository users, EventRepository events, Clock clock) {
        this.users = users;
        this.events = events;
        this.clock = clock;
    }

    /** The lists have an entry for each day in UTC, up to today. */
    public record Figures(long users, LocalDate firstDay, List<Long> signUps, List<Long> signIns) {
        private long rowsCounted() {
            return users
                    + Stream.concat(signUps.stream(), signIns.stream())
                            .mapToLong(Long::longValue)
                            .sum();
        }
    }

    public Figures of(App app) {
        Figures figures = costly.getIfPresent(app.id());
        if (figures == null) {
            figures = count(app);
            if (figures.rowsCounted() >= MANY) {
                costly.put(app.id(), figures);
            }
        }
        return figures;
    }

    private Figures count(App app) {
        Instant from = clock.instant().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(DAYS - 1));
        return new Figures(
                users.count(app.id()),
                LocalDate.ofInstant(from, ZoneOffset.UTC),
                events.countByDay(app.id(), EventType.USER_CREATED, from, DAYS),
                events.countByDay(app.id(), EventType.SESSION_CREATED, from, DAYS));
    }
}
