package dev.latchkey.provider.mailer;

import dev.latchkey.config.SmtpRelay;
import dev.latchkey.model.net.IpAddress;
import dev.latchkey.provider.mailer.MailFailure.Reason;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.angus.mail.util.SocketFetcher;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One connection to one address of a relay. It holds the socket itself, and closes it at any failure or deadline. */
final class SmtpConnection {
    private static final Logger LOG = Logger.getLogger(SmtpConnection.class);

    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(20);
    /** For a whole mail, however slowly the relay trickles. It is under a minute, so mail follows a recovery within one. */
    private static final Duration DEADLINE = Duration.ofSeconds(45);

    private final SmtpRelay relay;
    private final Session session;
    private final InetAddress address;
    private final @Nullable String ehlo;
    private final Socket socket = new Socket();
    private final SmtpProtocol protocol;
    private volatile boolean timedOut;

    SmtpConnection(SmtpRelay relay, Session session, InetAddress address, @Nullable String ehlo) {
        this.relay = relay;
        this.session = session;
        this.address = address;
        this.ehlo = ehlo;
        this.protocol = new SmtpProtocol(session, relay, this::setTimeout);
    }

    /** Connects first if need be. After a failure the connection is closed. */
    void send(MimeMail mail) {
        CompletableFuture<Boolean> alarm = alarm();
        try {
            if (!socket.isConnected()) {
                open();
            }
            protocol.send(mail);
        } catch (IOException | MessagingException | RuntimeException e) {
            close();
            throw explain(e);
        } finally {
            alarm.complete(false);
        }
    }

    void quit() {
        CompletableFuture<Boolean> alarm = alarm();
        try {
            protocol.close();
        } catch (MessagingException e) {
            LOG.debugf("The relay did not answer QUIT: %s", e.toString());
        } finally {
            alarm.complete(false);
            close();
        }
    }

    InetAddress address() {
        return address;
    }

    SmtpStage stage() {
        return protocol.stage();
    }

    boolean timedOut() {
        return timedOut;
    }

    private void open() throws IOException, MessagingException {
        String host = relay.server().hostName();
        // Angus checks the certificate against the name that the socket's address carries.
        InetAddress named = InetAddress.getByAddress(host, address.getAddress());
        socket.connect(new InetSocketAddress(named, relay.server().port()), (int) CONNECT_TIMEOUT.toMillis());
        socket.setTcpNoDelay(true);
        Socket ready = socket;
        if (relay.tls() == SmtpRelay.Tls.IMPLICIT) {
            protocol.enter(SmtpStage.TLS);
            ready = SocketFetcher.startTLS(socket, host, session.getProperties(), SmtpSessions.PREFIX);
        }
        // RFC 5321 section 4.1.4: a client without a meaningful name gives its address.
        String local = socket.getLocalAddress().getHostAddress().replaceFirst("%.*", "");
        protocol.setLocalHost(ehlo == null ? new IpAddress(local).smtpLiteral() : ehlo);
        protocol.enter(SmtpStage.GREETING);
        protocol.connect(ready);
    }

    /** After the end of DATA only the deadline counts, since giving up there can deliver a mail twice (RFC 1047). */
    private void setTimeout(SmtpStage stage) {
        try {
            socket.setSoTimeout(stage == SmtpStage.END_OF_DATA ? 0 : (int) REPLY_TIMEOUT.toMillis());
        } catch (SocketException closed) {
            LOG.debugf("The connection to the relay was closed before %s", stage.label());
        }
    }

    /** Completing it with false calls it off. */
    private CompletableFuture<Boolean> alarm() {
        CompletableFuture<Boolean> alarm =
                new CompletableFuture<Boolean>().completeOnTimeout(true, DEADLINE.toSeconds(), TimeUnit.SECONDS);
        var unused = alarm.thenAccept(rang -> {
            if (rang) {
                timedOut = true;
                close();
            }
        });
        return alarm;
    }

    private void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debugf("The connection to the relay did not close cleanly: %s", e.toString());
        }
    }

    private MailFailure explain(Exception thrown) {
        List<Throwable> causes = Stream.<Throwable>iterate(thrown, Objects::nonNull, Throwable::getCause)
                .toList();
        timedOut = timedOut || causes.stream().anyMatch(SocketTimeoutException.class::isInstance);
        SmtpReply refusal = protocol.refusal();
        if (refusal != null) {
            return new MailFailure(
                    refusal.reason(), "at " + refusal.stage().label() + " the relay answered " + refusal.text());
        }
        String at = "at " + stage().label();
        Reason silence = stage() == SmtpStage.END_OF_DATA ? Reason.UNACKNOWLEDGED : Reason.RELAY_UNREACHABLE;
        if (timedOut) {
            return new MailFailure(silence, at + " the relay did not answer in time");
        }
        if (protocol.hungUp()) {
            return new MailFailure(silence, at + " the relay hung up, or did not speak SMTP");
        }
        Throwable root = causes.get(causes.size() - 1);
        if (causes.stream().anyMatch(CertificateException.class::isInstance)) {
            return new MailFailure(
                    Reason.RELAY_REFUSED, "the relay's certificate is not trusted: " + root.getMessage());
        }
        return new MailFailure(
                root instanceof IOException ? silence : Reason.RELAY_REFUSED,
                at + " with the relay: " + root.getMessage());
    }
}
