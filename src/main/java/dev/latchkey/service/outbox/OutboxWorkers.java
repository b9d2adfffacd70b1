package dev.latchkey.service.outbox;

import dev.latchkey.config.Settings;
import dev.latchkey.provider.cache.Broadcasts;
import dev.latchkey.provider.database.OutboxRepository;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a lane for each kind of message while the server is up. */
@Singleton
class OutboxWorkers {
    private final Instance<MessageHandler> handlers;
    private final OutboxRepository messages;
    private final Tries tries;
    private final Broadcasts broadcasts;
    private final Clock clock;
    private final Settings settings;
    private final Map<String, OutboxLane> lanes = new ConcurrentHashMap<>();

    OutboxWorkers(
            Instance<MessageHandler> handlers,
            OutboxRepository messages,
            Tries tries,
            Broadcasts broadcasts,
            Clock clock,
            Settings settings) {
        this.handlers = handlers;
        this.messages = messages;
        this.tries = tries;
        this.broadcasts = broadcasts;
        this.clock = clock;
        this.settings = settings;
    }

    void start(@Observes StartupEvent event) {
        if (!settings.node().works()) {
            return;
        }
        handlers.forEach(
                handler -> lanes.put(handler.kind().wireName(), new OutboxLane(handler, messages, tries, clock)));
        broadcasts.listen(
                Broadcasts.Channel.OUTBOX,
                kind -> Optional.ofNullable(lanes.get(kind)).ifPresent(OutboxLane::wake));
        lanes.values().forEach(OutboxLane::start);
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        lanes.values().forEach(OutboxLane::stop);
        for (OutboxLane lane : lanes.values()) {
            lane.awaitStop();
        }
    }
}
