package dev.latchkey.service.outbox;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.Futures;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Why a message was not carried out, and what is to become of it. Its detail is logged and shown, so it holds no secret. */
public final class FailedTry extends RuntimeException {
    /** What differs between two replies for one cause: queue ids, times and addresses, but not status codes. */
    private static final Pattern PARTICULARS = Pattern.compile("(?<!\\S)(?![2-5][0-9.]{2,8}(?!\\S))\\S*[0-9@]\\S*");

    private static final String IN_DOUBT = "in doubt";

    enum Retry {
        WITH_BACK_OFF,
        /** The server is away, and the message must follow shortly after its return however long that takes. */
        SOON,
        /** This server was busy or its database away, which says nothing about the receiver. */
        OWN_FAULT,
        /** The message may have arrived, so each further try may make a copy. */
        A_FEW_TIMES,
        NEVER
    }

    private final Retry retry;
    private final @Nullable WireName reason;
    private final @Nullable Instant notBefore;

    private FailedTry(Retry retry, @Nullable WireName reason, String detail, @Nullable Instant notBefore) {
        super(TypedText.printable(detail, 500), null, false, false);
        this.retry = retry;
        this.reason = reason;
        this.notBefore = notBefore;
    }

    public static FailedTry temporary(WireName reason, String detail) {
        return new FailedTry(Retry.WITH_BACK_OFF, reason, detail, null);
    }

    /** With the time that the receiver has asked us to wait for, if any. */
    public static FailedTry temporary(String detail, @Nullable Instant notBefore) {
        return new FailedTry(Retry.WITH_BACK_OFF, null, detail, notBefore);
    }

    public static FailedTry outage(WireName reason, String detail) {
        return new FailedTry(Retry.SOON, reason, detail, null);
    }

    public static FailedTry inDoubt(WireName reason, String detail) {
        return new FailedTry(Retry.A_FEW_TIMES, reason, detail, null);
    }

    public static FailedTry permanent(@Nullable WireName reason, String detail) {
        return new FailedTry(Retry.NEVER, reason, detail, null);
    }

    static FailedTry of(RuntimeException thrown) {
        Throwable cause = Futures.cause(thrown);
        if (cause instanceof Refusal refusal) {
            return new FailedTry(Retry.OWN_FAULT, null, refusal.privateReason(), null);
        }
        return cause instanceof FailedTry failure ? failure : temporary(cause.toString(), null);
    }

    /** The code for an event. A failure that no handler foresaw has none, and its detail is for the log alone. */
    public @Nullable WireName reason() {
        return reason;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }

    public boolean isPermanent() {
        return retry == Retry.NEVER;
    }

    boolean isOwnFault() {
        return retry == Retry.OWN_FAULT;
    }

    boolean isOutage() {
        return retry == Retry.SOON;
    }

    public boolean isInDoubt() {
        return retry == Retry.A_FEW_TIMES;
    }

    /** How many of a message's recorded failures left it in doubt. */
    static int doubtsAmong(List<String> fingerprints) {
        return Collections.frequency(fingerprints, IN_DOUBT);
    }

    @Nullable Instant notBefore() {
        return notBefore;
    }

    /** The same for failures that have one cause. */
    String fingerprint() {
        return isInDoubt() ? IN_DOUBT : PARTICULARS.matcher(detail()).replaceAll("*");
    }
}
