package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Device;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The App setting passkey_rp_id, and the origins of mobile apps. */
@QuarkusTest
class PasskeyDomainTest extends ServerTest {
    private static final String SHOP = "https://shop.example.com";
    private static final String WWW = "https://www.shop.example.com";
    private static final String ELSEWHERE = "https://example.org";
    private static final String ANDROID = "android:apk-key-hash:47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU";

    private final Authenticator passkey = new Authenticator();

    private static Issuer from(TestApp app, String origin) {
        return new Issuer(app.http().with("Origin", origin), mailbox());
    }

    private static Answer options(Issuer caller) {
        return caller.api().post("/sign-in/passkey/options").expect(200);
    }

    /** As a client does that tries another RP ID than the first. */
    private Answer signInWith(String rpId, Issuer caller) {
        JsonNode options = ((ObjectNode) options(caller).json()).put("rpId", rpId);
        return caller.api().post("/sign-in/passkey", "credential", passkey.get(options));
    }

    @Test
    void pagesUnderTheDomainShareOnePasskey() {
        TestApp app = newApp("passkey_rp_id", "shop.example.com", "allowed_origins", List.of(SHOP, WWW, ELSEWHERE));
        passkey.origin = WWW;
        assertThat(passkey.register(from(app, WWW).signUp()).text("rp_id")).isEqualTo("shop.example.com");
        passkey.signIn(from(app, WWW)).expectStep("complete");
        passkey.signIn(from(app, SHOP)).expectProblem(401, "invalid_passkey");
        passkey.origin = SHOP;
        passkey.signIn(from(app, SHOP)).expectStep("complete");

        passkey.origin = "https://blog.shop.example.com";
        passkey.signIn(app).expectProblem(401, "invalid_passkey");
        passkey.origin = ELSEWHERE;
        assertThat(options(from(app, ELSEWHERE)).text("rpId")).isEqualTo("example.org");
        signInWith("shop.example.com", from(app, ELSEWHERE)).expectProblem(401, "invalid_passkey");
        signInWith("shop.example.com", app).expectProblem(401, "invalid_passkey");
    }

    @Test
    void mobileAppsThatTheAppNamesUseTheSamePasskeys() {
        TestApp app = newApp("passkey_rp_id", "shop.example.com", "allowed_origins", List.of(SHOP, ANDROID));
        passkey.origin = ANDROID;
        assertThat(passkey.register(app.signUp()).text("rp_id")).isEqualTo("shop.example.com");
        passkey.signIn(app).expectStep("complete");
        passkey.signIn(from(app, ANDROID)).expectStep("complete");
        passkey.signIn(from(app, SHOP)).expect(401);
        // iOS reports the RP ID as a web origin, and sends no Origin header.
        passkey.origin = SHOP;
        passkey.signIn(app).expectStep("complete");

        for (String stranger : List.of(ANDROID.replace("47DE", "48DE"), ANDROID.toLowerCase(Locale.ROOT))) {
            passkey.origin = stranger;
            passkey.signIn(app).expectProblem(401, "invalid_passkey");
        }
        passkey.origin = ANDROID;
        Map<String, Object> begun = passkey.get(options(app).json());
        app.manage().patch("", "allowed_origins", List.of(SHOP)).expect(200);
        app.api().post("/sign-in/passkey", "credential", begun).expectProblem(401, "invalid_passkey");
    }

    @Test
    void passkeysFromBeforeTheSettingOrUnderAnEarlierValueKeepWorking() {
        TestApp app = newApp("allowed_origins", List.of(SHOP, WWW));
        Issuer www = from(app, WWW);
        passkey.origin = WWW;
        Device early = www.signUp();
        passkey.register(early);
        app.manage().patch("", "passkey_rp_id", "shop.example.com").expect(200);
        passkey.signIn(www).expectStep("complete");

        Authenticator later = new Authenticator();
        later.origin = WWW;
        later.register(www.signUp());
        assertThat(options(www).text("rpId")).isEqualTo("shop.example.com");
        assertThat(options(www).text("otherRpIds")).isEqualTo("[\"www.shop.example.com\"]");
        assertThat(options(from(app, SHOP)).text("otherRpIds")).isNull();
        signInWith("www.shop.example.com", www).expectStep("complete");
        signInWith("shop.example.com", www).expectProblem(401, "invalid_passkey");

        early.me().post("/factors", "method", "passkey").expect(200);
        Answer step = www.trySignIn(early.email(), PASSWORD).expectStep("needs_second_factor");
        JsonNode options = www.secondFactor(step, "passkey").json().get("passkey_options");
        www.secondFactor(step, "passkey", "credential", passkey.get(options)).expectStep("complete");

        later.origin = SHOP;
        for (String next : Arrays.asList("example.com", null)) {
            app.manage().patch("", "passkey_rp_id", next).expect(200);
            later.signIn(from(app, SHOP)).expectStep("complete");
            signInWith("www.shop.example.com", www).expectStep("complete");
        }
    }

    @Test
    void theSettingMustBeADomainThatBrowsersTake() {
        TestApp app = newApp();
        Map.of(
                        "public suffix", List.of("co.uk", "github.io", "CO.UK", "vercel.app", "公司.cn"),
                        "IP address", List.of("127.0.0.1", "::1", "[::1]", "2130706433", "10.0x7f"),
                        "bare domain", List.of(SHOP, "example.com:443", "*.example.com", "@example.com"),
                        "domain such as", List.of("com", "example..com", ".example.com", "a b.com"))
                .forEach((cause, values) -> values.forEach(
                        value -> app.manage().patch("", "passkey_rp_id", value).expectInvalid("passkey_rp_id", cause)));
        app.tenant()
                .api()
                .post("/apps", "name", "A", "passkey_rp_id", "co.uk")
                .expectInvalid("passkey_rp_id", "suffix");
        Map.of(" Example.COM ", "example.com", "bücher.example", "xn--bcher-kva.example", "localhost", "localhost")
                .forEach((typed, kept) -> assertThat(app.manage()
                                .patch("", "passkey_rp_id", typed)
                                .expect(200)
                                .text("passkey_rp_id"))
                        .isEqualTo(kept));

        app.manage()
                .patch("", "allowed_origins", List.of(SHOP, "https://acme.s3.amazonaws.com"))
                .expect(200);
        for (String unusable : List.of("example.org", "hop.example.com", "www.shop.example.com", "amazonaws.com")) {
            app.manage().patch("", "passkey_rp_id", unusable).expectInvalid("passkey_rp_id", "parent domain");
        }
    }

    @Test
    void anAndroidAppIsNamedByItsFingerprintInAnyUsualSpelling() {
        TestApp app = newApp();
        String prefix = "android:apk-key-hash:";
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            byte[] hash = new byte[32];
            random.nextBytes(hash);
            List<String> spellings = Stream.of(
                            Base64.getUrlEncoder().withoutPadding().encodeToString(hash),
                            Base64.getEncoder().encodeToString(hash),
                            HexFormat.ofDelimiter(":").withUpperCase().formatHex(hash),
                            HexFormat.of().formatHex(hash))
                    .map(prefix::concat)
                    .toList();
            assertThat(app.manage().patch("", "allowed_origins", spellings).text("allowed_origins"))
                    .isEqualTo("[\"" + spellings.get(0) + "\"]");
        }
        for (String wrong : List.of(prefix, prefix + "AB:CD", "android:com.example.app", ANDROID + "x")) {
            app.manage().patch("", "allowed_origins", List.of(wrong)).expectInvalid("allowed_origins[0]", "SHA-256");
        }
    }

    @Test
    void theDashboardSetsItAndSaysWhatIsWrong() {
        TestApp app = newApp();
        Surfer.Tab page = new Surfer()
                .open(TestServer.url + "/dashboard/apps/" + app.id() + "/sign-in")
                .signIn(app.tenant().owner().email());
        assertThat(page.press("Save", "passkey_rp_id", "github.io").text()).contains("not a public suffix");
        page.press("Save", "passkey_rp_id", "example.com");
        assertThat(app.manage().get("").text("passkey_rp_id")).isEqualTo("example.com");
    }
}
