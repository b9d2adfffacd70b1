package dev.latchkey.provider.mailer;

import dev.latchkey.config.MailSettings;
import dev.latchkey.config.SmtpRelay;
import dev.latchkey.model.id.MessageId;
import dev.latchkey.model.outbox.Mail;
import dev.latchkey.provider.mailer.MailFailure.Reason;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends through one relay, on the caller's thread. A connection that has just worked serves the next mail too, but no
 * mail ever waits for one, so a relay that hangs has nothing to use up.
 */
final class SmtpSender {
    private static final Duration IDLE_LIFE = Duration.ofSeconds(5);

    private final SmtpRelay relay;
    private final MailSettings settings;
    private final Session session;
    private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();
    private volatile @Nullable InetAddress lastUnreachable;

    /** The time tells one rest of a connection from its next. */
    private record Idle(SmtpConnection connection, long sinceNanos) {}

    SmtpSender(SmtpRelay relay, MailSettings settings) {
        this.relay = relay;
        this.settings = settings;
        this.session = SmtpSessions.of(relay);
    }

    void send(MessageId id, Mail mail, Instant now) {
        try {
            MimeMail message = new MimeMail(session, settings, id, mail, now);
            if (!sendOnIdleConnection(message)) {
                sendOnNewConnection(message);
            }
        } catch (MailFailure failure) {
            throw new MailFailure(failure.reason(), Redaction.of(failure.detail(), relay.server(), mail));
        } catch (MessagingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** False if there is none, or if the relay has closed it or takes no more mail on it. */
    private boolean sendOnIdleConnection(MimeMail message) {
        Idle rested = idle.pollFirst();
        if (rested == null) {
            return false;
        }
        SmtpConnection connection = rested.connection();
        try {
            connection.send(message);
        } catch (MailFailure failure) {
            if (connection.stage() == SmtpStage.MAIL && !connection.timedOut()) {
                return false;
            }
            throw failure;
        }
        keep(connection);
        return true;
    }

    private void sendOnNewConnection(MimeMail message) {
        String ehlo = relay.ehlo() == null ? settings.publicHost() : relay.ehlo();
        for (Iterator<InetAddress> addresses = addresses().iterator(); addresses.hasNext(); ) {
            SmtpConnection connection = new SmtpConnection(relay, session, addresses.next(), ehlo);
            try {
                connection.send(message);
                keep(connection);
                return;
            } catch (MailFailure failure) {
                if (failure.reason() == Reason.RELAY_UNREACHABLE || failure.reason() == Reason.UNACKNOWLEDGED) {
                    lastUnreachable = connection.address();
                }
                // After a timeout the next address gets its turn at the next try, which keeps this one short.
                if (connection.stage() != SmtpStage.CONNECT || connection.timedOut() || !addresses.hasNext()) {
                    throw failure;
                }
            }
        }
    }

    /** Beginning after the one that failed last. */
    private List<InetAddress> addresses() {
        try {
            List<InetAddress> addresses = new ArrayList<>(
                    List.of(InetAddress.getAllByName(relay.server().hostName())));
            Collections.rotate(addresses, -(addresses.indexOf(lastUnreachable) + 1));
            return addresses;
        } catch (UnknownHostException e) {
            throw new MailFailure(Reason.RELAY_UNREACHABLE, "the relay's host name is not known");
        }
    }

    private void keep(SmtpConnection connection) {
        Idle rest = new Idle(connection, System.nanoTime());
        idle.addFirst(rest);
        CompletableFuture.delayedExecutor(IDLE_LIFE.toSeconds(), TimeUnit.SECONDS, Runnable::run)
                .execute(() -> {
                    if (idle.remove(rest)) {
                        Thread quitter = new Thread(connection::quit, "smtp-quit");
                        quitter.setDaemon(true);
                        quitter.start();
                    }
                });
    }
}
