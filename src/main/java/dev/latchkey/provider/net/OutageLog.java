package dev.latchkey.provider.net;

import dev.latchkey.config.StartFailure;
import java.util.HashSet;
import java.util.Set;
import org.jboss.logging.Logger;

/** Tells of an outage in a few lines however often the server is tried: its start, each new cause, and its end. */
public final class OutageLog {
    private static final Logger LOG = Logger.getLogger(OutageLog.class);
    private static final int MAX_CAUSES = 5;

    private final String server;
    private final String consequence;
    private final Set<String> causes = new HashSet<>();

    public OutageLog(String server, String consequence) {
        this.server = server;
        this.consequence = consequence;
    }

    public synchronized void away(Throwable failure) {
        // The clients for Redis's sentinels and clusters list each server's failure on a line of its own.
        String message = String.valueOf(failure.getMessage());
        String cause = message.contains("\n- ") ? message.replace("\n- ", "; ") : StartFailure.summary(failure);
        if (causes.size() == MAX_CAUSES || !causes.add(cause)) {
            return;
        }
        if (causes.size() == 1) {
            LOG.warnf("%s is away (%s), so %s", server, cause, consequence);
        } else {
            LOG.warnf("%s is still away (%s)", server, cause);
        }
    }

    public synchronized void back() {
        if (!causes.isEmpty()) {
            causes.clear();
            LOG.infof("%s is back", server);
        }
    }
}
