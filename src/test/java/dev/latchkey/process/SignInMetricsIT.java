package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Authenticator;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignInMetricsIT {
    @Test
    void eachWrongPasswordCodeAndPasskeyCountsAsOneFailure(@TempDir Path folder) throws Exception {
        int port = Ports.free();
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url(), "METRICS_PORT", port).start()) {
            TestApp app = Tenant.signUp(server.url(), mailbox).createApp();
            Device user = app.signUp();
            AuthenticatorApp phone = AuthenticatorApp.enroll(user);
            Authenticator unregistered = new Authenticator();
            unregistered.origin = server.url();
            String flow =
                    app.api().post("/sign-in/email-code", "email", user.email()).text("flow_token");
            String wrong = mailbox.next(user.email(), "sign-in code").code().equals("000000") ? "000001" : "000000";

            app.trySignIn(user.email(), ServerTest.OTHER_PASSWORD).expect(401);
            app.api()
                    .post("/sign-in/email-code/verify", "flow_token", flow, "code", wrong)
                    .expect(401);
            app.secondFactor(app.trySignIn(user.email(), ServerTest.PASSWORD), "totp", "code", phone.code(100))
                    .expect(401);
            unregistered.signIn(app).expect(401);

            assertThat(Http.to("http://127.0.0.1:" + port)
                            .get("/metrics")
                            .body()
                            .lines())
                    .filteredOn(line -> line.startsWith("latchkey_sign_ins_total") && line.contains("failure"))
                    .containsExactlyInAnyOrder(
                            "latchkey_sign_ins_total{method=\"password\",result=\"failure\"} 1.0",
                            "latchkey_sign_ins_total{method=\"email\",result=\"failure\"} 1.0",
                            "latchkey_sign_ins_total{method=\"totp\",result=\"failure\"} 1.0",
                            "latchkey_sign_ins_total{method=\"passkey\",result=\"failure\"} 1.0");
        }
    }
}
