package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.mail.Session;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** An SMTP relay that takes every mail, except where a test's script has it refuse, hang or hang up. */
public final class ScriptedRelay implements AutoCloseable {
    public static final String HANG = "hang";
    public static final String HANG_UP = "hang up";

    private final SocketServer server;
    private final List<String> commands = new CopyOnWriteArrayList<>();
    private final List<Received> received = new CopyOnWriteArrayList<>();
    private volatile Function<Step, String> script = step -> null;
    private volatile BiConsumer<String, MimeMessage> onMail = (recipient, message) -> {};
    private volatile String mechanisms = "XOAUTH2 PLAIN LOGIN";
    private volatile TlsIdentity identity;
    private volatile boolean implicitTls;

    /** The stage is a command's verb, GREETING, HANDSHAKE, or a dot for the end of DATA. Its text is the line or the mail. */
    public record Step(int connection, String stage, String recipient, String text) {}

    public record Received(String recipient, String raw, boolean overTls) {
        public MimeMessage parsed() {
            return RelyingParty.unchecked(() -> new MimeMessage(
                    Session.getInstance(new Properties()), new ByteArrayInputStream(raw.getBytes(UTF_8))));
        }

        public String header(String name) {
            return RelyingParty.unchecked(() -> parsed().getHeader(name, null));
        }
    }

    public ScriptedRelay() {
        this(0);
    }

    public ScriptedRelay(int port) {
        server = new SocketServer("127.0.0.1", port, this::converse);
    }

    /** It returns a reply, HANG or HANG_UP, or null for the usual reply. */
    public ScriptedRelay follow(Function<Step, String> next) {
        script = next;
        return this;
    }

    public ScriptedRelay answer(String stage, String reply) {
        return follow(step -> step.stage().equals(stage) ? reply : null);
    }

    public ScriptedRelay offer(String authMechanisms) {
        mechanisms = authMechanisms;
        return this;
    }

    public ScriptedRelay withTls(TlsIdentity certificate, boolean implicit) {
        identity = certificate;
        implicitTls = implicit;
        return this;
    }

    public ScriptedRelay deliverTo(Mailbox mailbox) {
        onMail = mailbox::receive;
        return this;
    }

    public SocketServer server() {
        return server;
    }

    public List<String> commands() {
        return List.copyOf(commands);
    }

    public List<Received> received() {
        return List.copyOf(received);
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private void converse(Socket socket) throws IOException {
        new Conversation(socket, server.numberOf(socket)).hold();
    }

    private final class Conversation {
        private final int number;
        private Socket socket;
        private boolean secure;
        private String recipient = "";

        Conversation(Socket socket, int number) {
            this.socket = socket;
            this.number = number;
        }

        void hold() throws IOException {
            if (implicitTls) {
                handshake();
            }
            reply("GREETING", "", "220 relay.test ESMTP");
            while (!socket.isClosed()) {
                obey(read());
            }
        }

        private void obey(String line) throws IOException {
            String verb = line.split(" ", 2)[0].toUpperCase(Locale.ROOT);
            switch (verb) {
                case "EHLO", "HELO" ->
                    reply(
                            "EHLO",
                            line,
                            "250-relay.test\r\n" + (identity == null || secure ? "" : "250-STARTTLS\r\n") + "250-AUTH "
                                    + mechanisms + "\r\n250 SMTPUTF8");
                case "STARTTLS" -> {
                    if (reply(verb, line, "220 go ahead")) {
                        handshake();
                    }
                }
                case "AUTH" -> logIn(line);
                case "RCPT" -> {
                    recipient = line.replaceAll(".*<|>.*", "");
                    reply(verb, line, "250 ok");
                }
                case "DATA" -> {
                    if (reply(verb, line, "354 go ahead")) {
                        takeMail();
                    }
                }
                case "QUIT" -> {
                    reply(verb, line, "221 bye");
                    socket.close();
                }
                default -> reply(verb, line, "250 ok");
            }
        }

        private void logIn(String line) throws IOException {
            List<String> challenges = line.equals("AUTH LOGIN")
                    ? List.of("Username:", "Password:")
                    : line.equals("AUTH CRAM-MD5") ? List.of("<1@relay.test>") : List.of();
            for (String challenge : challenges) {
                SocketServer.write(
                        socket, "334 " + Base64.getEncoder().encodeToString(challenge.getBytes(UTF_8)) + "\r\n");
                read();
            }
            reply("AUTH", line, "235 welcome");
        }

        private void takeMail() throws IOException {
            StringBuilder raw = new StringBuilder();
            for (String line = SocketServer.readLine(socket); !line.equals("."); line = SocketServer.readLine(socket)) {
                raw.append(line.replaceFirst("^\\.", "")).append("\r\n");
            }
            String refusal = scripted(".", raw.toString());
            if (refusal == null) {
                Received mail = new Received(recipient, raw.toString(), secure);
                received.add(mail);
                onMail.accept(recipient, mail.parsed());
            }
            SocketServer.write(socket, (refusal == null ? "250 queued" : refusal) + "\r\n");
        }

        private void handshake() throws IOException {
            scripted("HANDSHAKE", "");
            socket = identity.accept(socket);
            secure = true;
        }

        private String read() throws IOException {
            String line = SocketServer.readLine(socket);
            commands.add(line);
            return line;
        }

        /** Whether it was the usual one. */
        private boolean reply(String stage, String line, String usual) throws IOException {
            String other = scripted(stage, line);
            SocketServer.write(socket, (other == null ? usual : other) + "\r\n");
            return other == null;
        }

        private String scripted(String stage, String text) throws IOException {
            String reply = script.apply(new Step(number, stage, recipient, text));
            if (HANG.equals(reply)) {
                SocketServer.hang(socket);
            }
            if (HANG_UP.equals(reply)) {
                throw new EOFException();
            }
            return reply;
        }
    }
}
