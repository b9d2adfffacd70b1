package dev.latchkey.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.Base64URL;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Jackson's default is to keep thousands of the names that it has read, of up to 50 KB each, which is more than the heap. */
@FullTier
@QuarkusTest
class FieldNamesTest extends ServerTest {
    private static final int NAME_BYTES = 40_000;
    private static final int NAMES = 300;

    private TestApp app;

    @BeforeEach
    void makeApp() {
        app = newApp();
    }

    /** The server shares this JVM, so what it keeps shows in the heap after a full collection. */
    private static void expectNoneKept(Consumer<String> send) {
        Stream<String> names = Stream.generate(() -> UUID.randomUUID() + "x".repeat(NAME_BYTES));
        send.accept("a first one, which loads the classes");
        long before = liveBytes();
        names.limit(NAMES).forEach(send);
        assertThat(liveBytes() - before).as("bytes kept").isLessThan(NAMES * NAME_BYTES / 2);
    }

    /** Only every fourth collection leaves no dead objects in place (MarkSweepAlwaysCompactCount). */
    private static long liveBytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 4; i++) {
            memory.gc();
            least = Math.min(least, memory.getHeapMemoryUsage().getUsed());
        }
        return least;
    }

    private static String encodedObjectWith(String name) {
        return Base64URL.encode(("{\"" + name + "\":1}").getBytes(UTF_8)).toString();
    }

    /** RFC 8949 section 3.1. Jackson would write a long name in chunks, and it keeps only those that come in one piece. */
    private static String encodedCborMapWith(String name) {
        ByteBuffer map = ByteBuffer.allocate(name.length() + 5)
                .put((byte) 0xa1)
                .put((byte) 0x79)
                .putShort((short) name.length())
                .put(name.getBytes(UTF_8))
                .put((byte) 1);
        return Base64URL.encode(map.array()).toString();
    }

    @Test
    void thoseOfABodyAreNotKept() {
        expectNoneKept(
                name -> app.api().fromElsewhere().post("/sign-in", name, 1).expectProblem(400, "validation_failed"));
    }

    @Test
    void thoseOfATokenAreNotKept() {
        expectNoneKept(name -> app.http()
                .fromElsewhere()
                .form(
                        "/oauth2/token",
                        "grant_type",
                        "client_credentials",
                        "client_assertion_type",
                        "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                        "client_assertion",
                        Base64URL.encode("{\"alg\":\"ES256\"}") + "." + encodedObjectWith(name) + ".AAAA")
                .expectOAuthError(401, "invalid_client"));
    }

    @Test
    void thoseOfAPasskeysClientDataAreNotKept() {
        expectNoneKept(name -> app.api()
                .fromElsewhere()
                .post(
                        "/sign-in/passkey",
                        "credential",
                        Http.map("id", "AAAA", "response", Http.map("clientDataJSON", encodedObjectWith(name))))
                .expectProblem(401, "invalid_passkey"));
    }

    @Test
    void thoseOfAPasskeysAttestationAreNotKept() {
        Device user = app.signUp();
        Authenticator authenticator = new Authenticator();
        expectNoneKept(name -> {
            Http me = user.me().fromElsewhere();
            Map<String, Object> credential = authenticator.create(
                    me.post("/passkeys/options").expect(200).json());
            Map<Object, Object> response = new HashMap<>((Map<?, ?>) credential.get("response"));
            response.put("attestationObject", encodedCborMapWith(name));
            credential.put("response", response);
            me.post("/passkeys", "name", "Key", "credential", credential).expectProblem(401, "invalid_passkey");
        });
    }
}
