package dev.latchkey.provider.mailer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.config.SmtpRelay;
import dev.latchkey.provider.log.LogThrottle;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Angus Mail's client, made to tell how far it came and what the relay objected to, which its exceptions often lose. */
final class SmtpProtocol extends SMTPTransport {
    private static final Logger LOG = Logger.getLogger(SmtpProtocol.class);
    private static final LogThrottle THROTTLE = new LogThrottle();
    private static final String CRAM_MD5 = "CRAM-MD5";

    private final SmtpRelay relay;
    private final Consumer<SmtpStage> onStage;
    private SmtpStage stage = SmtpStage.CONNECT;
    private @Nullable SmtpReply refusal;
    private boolean hungUp;
    private boolean utf8;

    SmtpProtocol(Session session, SmtpRelay relay, Consumer<SmtpStage> onStage) {
        super(session, null, "smtp", false);
        this.relay = relay;
        this.onStage = onStage;
    }

    void send(MimeMail mail) throws MessagingException {
        utf8 = mail.needsSmtpUtf8();
        sendMessage(mail, new Address[] {mail.recipient()});
    }

    void enter(SmtpStage next) {
        stage = next;
        onStage.accept(next);
    }

    SmtpStage stage() {
        return stage;
    }

    @Nullable SmtpReply refusal() {
        return refusal;
    }

    boolean hungUp() {
        return hungUp;
    }

    @Override
    protected synchronized boolean protocolConnect(String host, int port, String user, String password)
            throws MessagingException {
        if (!relay.hasLogin()) {
            return super.protocolConnect(host, port, null, null);
        }
        boolean connected = super.protocolConnect(
                host, port, relay.server().user(), relay.server().password());
        if (connected && stage != SmtpStage.AUTH) {
            LOG.logf(
                    THROTTLE.levelFor(relay.server().toString()),
                    "The relay at %s offers no AUTH, so mail is sent without the login in LATCHKEY_SMTP_URL",
                    relay.server());
        }
        return connected;
    }

    @Override
    protected boolean ehlo(String domain) throws MessagingException {
        enter(SmtpStage.EHLO);
        if (!super.ehlo(domain)) {
            return false;
        }
        // Angus has this one mechanism only by way of the JDK's SASL.
        boolean cram = relay.mechanisms().stream()
                .filter(this::supportsAuthentication)
                .limit(1)
                .anyMatch(CRAM_MD5::equals);
        setSASLMechanisms(new String[] {CRAM_MD5});
        setSASLEnabled(cram);
        // RFC 4616 section 2: we act for nobody else. Angus would repeat the user name, as SASL needs and some relays
        // refuse.
        setAuthorizationID(cram ? relay.server().user() : "");
        return true;
    }

    @Override
    protected void startTLS() throws MessagingException {
        enter(SmtpStage.TLS);
        super.startTLS();
    }

    @Override
    protected void sendCommand(String command) throws MessagingException {
        if (command.startsWith("AUTH ")) {
            enter(SmtpStage.AUTH);
        }
        super.sendCommand(command);
    }

    @Override
    protected void mailFrom() throws MessagingException {
        enter(SmtpStage.MAIL);
        super.mailFrom();
    }

    @Override
    protected void rcptTo() throws MessagingException {
        enter(SmtpStage.RCPT);
        super.rcptTo();
    }

    @Override
    protected OutputStream data() throws MessagingException {
        enter(SmtpStage.DATA);
        return super.data();
    }

    @Override
    protected void finishData() throws IOException, MessagingException {
        enter(SmtpStage.END_OF_DATA);
        super.finishData();
    }

    /** A connection is closed after a refusal, so there is no need to wait for a reset that may hang. */
    @Override
    public synchronized void issueCommand(String command, int expect) throws MessagingException {
        if (!command.equals("RSET")) {
            super.issueCommand(command, expect);
        }
    }

    /** Asking for SMTPUTF8 without need would keep a mail from the servers that lack it. */
    @Override
    public boolean supportsExtension(String extension) {
        if (!extension.equals("SMTPUTF8")) {
            return super.supportsExtension(extension);
        }
        // After EHLO, Angus asks only in order to log a line for each connection to a server that lacks it.
        return stage == SmtpStage.EHLO || (utf8 && super.supportsExtension(extension));
    }

    @Override
    protected int readServerResponse() throws MessagingException {
        int code = super.readServerResponse();
        if (code == -1) {
            hungUp = true;
        } else {
            // Angus reads a reply as Latin-1.
            String text = new String(getLastServerResponse().getBytes(ISO_8859_1), UTF_8);
            refusal = code < 400 ? null : new SmtpReply(stage, code, text);
        }
        return code;
    }
}
