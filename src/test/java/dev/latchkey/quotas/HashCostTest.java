package dev.latchkey.quotas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.stream.Stream;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.junit.jupiter.api.Test;

/** The quota on what it costs to check an imported password hash. */
@QuarkusTest
class HashCostTest extends ServerTest {
    private static final String SALT = "c2FsdHNhbHQ";
    private static final String BYTES_32 = "A".repeat(43);
    private static final String BYTES_64 = "A".repeat(86);

    private static Answer importHashes(TestApp app, String... hashes) {
        return app.importText(Stream.of(hashes)
                .map(hash -> newEmail() + ",true,\"" + hash + "\"\n")
                .collect(joining("", "email,email_verified,password_hash\n", "")));
    }

    private static long withPassword(TestApp app) {
        return database().count("users WHERE app_id = ? AND password_hash IS NOT NULL", app.id());
    }

    @Test
    void aHashThatCostsTooMuchIsLeftOutWithANote() {
        TestApp app = newApp();

        Answer done = importHashes(
                app,
                "pbkdf2_sha256$2000000$saltsalt$" + BYTES_32,
                "$pbkdf2-sha512$i=1500000$" + SALT + "$" + BYTES_64,
                "$scrypt$ln=16,r=8,p=4$" + SALT + "$" + BYTES_32);

        assertThat(done.json().get("errors").findValuesAsText("message"))
                .hasSize(3)
                .allSatisfy(
                        note -> assertThat(note).contains("quota of 1,500 ms", "imported_hash_cost", "no password"));
        assertThat(done.json().get("imported").asInt()).isEqualTo(3);
        assertThat(withPassword(app)).isZero();
    }

    @Test
    void theDefaultsOfVendorsAndFrameworksPassAndEachKindHasACost() {
        String[] usual = {
            "pbkdf2_sha256$1800000$saltsalt$" + BYTES_32,
            "$pbkdf2-sha1$i=1300000$" + SALT + "$" + BYTES_64,
            "$pbkdf2-sha512$i=210000$" + SALT + "$" + BYTES_64,
            "$2b$14$" + ".".repeat(53),
            "$wp$2y$10$" + ".".repeat(53),
            "$argon2id$v=19$m=102400,t=2,p=8$" + SALT + "$" + BYTES_32,
            "$scrypt$ln=14,r=8,p=5$" + SALT + "$" + BYTES_64,
            "$fbscrypt$v=1,n=14,r=8,p=1,ss=Bw,sk=" + BYTES_64 + "$" + SALT + "$" + BYTES_64,
            "$S$E" + ".".repeat(51),
            "$6$rounds=656000$saltsalt$" + ".".repeat(86)
        };
        TestApp app = newApp();
        assertThat(importHashes(app, usual).json().get("errors")).isEmpty();

        Operator.setQuota(app.tenant(), "imported_hash_cost", 10);

        assertThat(importHashes(app, usual).json().get("errors")).hasSize(usual.length);
        assertThat(withPassword(app)).isEqualTo(usual.length);
    }

    @Test
    void aStoredHashStaysUsableUnderALowerQuota() throws GeneralSecurityException {
        byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1")
                .generateSecret(new PBEKeySpec(PASSWORD.toCharArray(), "saltsalt".getBytes(UTF_8), 5000, 512))
                .getEncoded();
        TestApp app = newApp();
        importHashes(app, "pbkdf2_sha1$5000$saltsalt$" + Base64.getEncoder().encodeToString(key));
        String email = app.manage().get("/users").each("email").get(0);

        Operator.setQuota(app.tenant(), "imported_hash_cost", 0);

        app.trySignIn(email, OTHER_PASSWORD).expectProblem(401, "invalid_credentials");
        app.signIn(email);
    }
}
