package dev.latchkey.service.outbox;

import dev.latchkey.config.Settings;
import dev.latchkey.model.outbox.QueuePath;
import dev.latchkey.provider.cache.Broadcasts;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Runs a lane for each kind of message while the server is up. */
@Singleton
class OutboxWorkers {
    private final Instance<MessageHandler> handlers;
    private final OutboxLane.Tools tools;
    private final Broadcasts broadcasts;
    private final Settings settings;
    private final Map<String, OutboxLane> lanes = new ConcurrentHashMap<>();

    OutboxWorkers(Instance<MessageHandler> handlers, OutboxLane.Tools tools, Broadcasts broadcasts, Settings settings) {
        this.handlers = handlers;
        this.tools = tools;
        this.broadcasts = broadcasts;
        this.settings = settings;
    }

    void start(@Observes StartupEvent event) {
        if (!settings.node().works()) {
            return;
        }
        handlers.forEach(handler -> lanes.put(handler.kind().wireName(), new OutboxLane(handler, tools)));
        broadcasts.listen(Broadcasts.Channel.OUTBOX, this::wake);
        lanes.values().forEach(OutboxLane::start);
    }

    /** An older node names only the kind, and what it has queued is found by the next poll. */
    private void wake(String notice) {
        QueuePath account = new QueuePath(notice);
        OutboxLane lane = lanes.get(account.nameAt(QueuePath.Level.KIND));
        if (lane != null && notice.endsWith("/")) {
            lane.wake(account);
        }
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        lanes.values().forEach(OutboxLane::stop);
        for (OutboxLane lane : lanes.values()) {
            lane.awaitStop();
        }
    }
}
