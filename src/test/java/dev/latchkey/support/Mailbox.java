package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.latchkey.model.net.Urls;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real SMTP server that wants a login, and what it has received. */
public final class Mailbox implements AutoCloseable {
    private static final String PASSWORD = "p@ss ${word}/#";

    private final int port = Ports.free();
    private final Set<Letter> read = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    private final Map<String, List<Letter>> received = new ConcurrentHashMap<>();
    private volatile GreenMail server;

    public record Letter(String subject, String text, String html) {
        public String code() {
            return find("(?m)^\\s+(\\d{6})\\s*$");
        }

        public String link() {
            return find("(https?://\\S+)");
        }

        public String token() {
            return find("token=(\\S+)");
        }

        private String find(String regex) {
            Matcher match = Pattern.compile(regex).matcher(text);
            assertThat(match.find()).as("%s in %s", regex, text).isTrue();
            return match.group(1);
        }
    }

    public Mailbox() {
        start();
    }

    public String url() {
        return "smtp://latchkey:" + Urls.encode(PASSWORD) + "@127.0.0.1:" + port;
    }

    public void start() {
        ServerSetup setup = new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
        setup.setServerStartupTimeout(30_000);
        server = new GreenMail(setup);
        var account = server.setUser("latchkey@example.com", "latchkey", PASSWORD);
        server.getUserManager().setMessageDeliveryHandler((message, recipient) -> {
            receive(recipient.getEmail(), message.getMessage());
            return account;
        });
        server.start();
    }

    void receive(String recipient, MimeMessage message) {
        received.computeIfAbsent(recipient, address -> new CopyOnWriteArrayList<>())
                .add(letter(message));
    }

    /** Waits for the first unread mail to this address, passing over the notices that many steps send in passing. */
    public Letter next(String address) {
        return next(
                address,
                letter -> !letter.subject().startsWith("New sign-in")
                        && !letter.subject().startsWith("Security notice"));
    }

    public Letter next(String address, String words) {
        return next(address, letter -> letter.text().contains(words));
    }

    private Letter next(String address, Predicate<Letter> wanted) {
        Letter letter = await("mail to " + address)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(60))
                .until(
                        () -> all(address).stream()
                                .filter(wanted)
                                .filter(one -> !read.contains(one))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
        read.add(letter);
        return letter;
    }

    public List<Letter> all(String address) {

        return List.copyOf(received.getOrDefault(address, List.of()));
    }

    private static Letter letter(MimeMessage message) {
        try {
            Multipart parts = (Multipart) message.getContent();
            assertThat(parts.getContentType()).startsWith("multipart/alternative");
            return new Letter(
                    message.getSubject(), (String) parts.getBodyPart(0).getContent(), (String)
                            parts.getBodyPart(1).getContent());
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.stop();
    }
}
