package dev.latchkey.model.outbox;

import dev.latchkey.model.text.WireName;
import java.time.Instant;

/** Keeps the messages of a failing endpoint, or of a suspended Account, out of the way of all others. */
public record Hold(QueuePath name, State state, Instant since) {
    public enum State implements WireName {
        SUSPENDED,
        FAILING,
        /** The endpoint's next message is tried, to see whether it is back. */
        PROBING,
        /** Its messages are on their way back to their queues. */
        LIFTED
    }
}
