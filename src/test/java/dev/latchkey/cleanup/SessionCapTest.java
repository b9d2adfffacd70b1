package dev.latchkey.cleanup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Device;
import dev.latchkey.support.Operator;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class SessionCapTest extends ServerTest {
    @Test
    void aSignInPastTheQuotaEndsTheSessionThatWasUsedLeastLately() {
        TestApp app = newApp();
        Operator.setQuota(app.tenant(), "sessions_per_user", 3);
        Device other = app.signUp();
        Device first = app.signUp();
        Device second = app.signIn(first.email());
        Device third = app.signIn(first.email());
        first = first.refreshed();
        app.manage().post("/users/" + first.userId() + "/impersonate").expect(201);
        second.expectSignedIn();

        Device fourth = app.signIn(first.email());

        second.expectSignedOut();
        Stream.of(first, third, fourth, other).forEach(Device::expectSignedIn);
        assertThat(app.manage().get("/events?type=session.ended").each("data.reason"))
                .containsExactly("too_many_sessions");
    }

    @Test
    void theShippedQuotaHoldsForSignInsAtOnce() {
        TestApp app = newApp();
        Device first = app.signUp();
        new Rows(database()).copySession(first.me().get("/sessions").text("data.0.id"), 998);

        atOnce(4, i -> app.signIn(first.email())).forEach(Device::expectSignedIn);

        assertThat(database().count("sessions WHERE user_id = ?", first.userId()))
                .isEqualTo(1000);
    }
}
