package dev.latchkey.provider.outbound;

/** A call to another server that brought no reply. Its message may be shown to the tenant who owns the URL. */
public final class OutboundFailure extends RuntimeException {
    public OutboundFailure(String message) {
        super(message, null, false, false);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
