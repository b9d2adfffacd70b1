package dev.latchkey.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Offers every kind of token at every place that takes one, in its own App and in another. */
@QuarkusTest
class TokenConfusionTest extends ServerTest {
    private record Place(String name, Set<String> takes, Function<String, Answer> offer) {}

    private record Kit(Map<String, String> tokens, List<Place> places) {}

    private static Kit kitOf(Issuer app, Device device, String machineToken) {
        String applicant = newEmail();
        String flowToken = app.startSignUp(applicant, PASSWORD).text("flow_token");
        Mailbox.Letter confirmation = mailbox().next(applicant);
        Map<String, String> tokens = new HashMap<>(Map.of(
                "access",
                device.accessToken(),
                "refresh",
                device.refreshToken(),
                "credentials",
                machineToken,
                "two_factor",
                flowToken,
                "confirmation",
                confirmation.token(),
                "reset",
                app.forgot(app.signUp().email()).token()));
        Supplier<Http> api = () -> app.api().fromElsewhere();
        List<Place> places = new ArrayList<>(List.of(
                new Place(
                        "me", Set.of("access"), token -> api.get().bearer(token).get("/me")),
                new Place("refresh", Set.of("refresh"), token -> api.get().post("/refresh", "refresh_token", token)),
                new Place(
                        "confirm page",
                        Set.of("confirmation"),
                        token -> app.http().get("/confirm?token=" + token)),
                new Place("reset page", Set.of("reset"), token -> app.http().get("/reset-password?token=" + token)),
                new Place(
                        "invitation page",
                        Set.of("invitation"),
                        token -> app.http().get("/invitation?token=" + token)),
                new Place(
                        "verify-email",
                        Set.of("two_factor"),
                        token -> api.get().post("/verify-email", "flow_token", token, "code", confirmation.code())),
                new Place(
                        "password/reset",
                        Set.of("reset"),
                        token -> api.get().post("/password/reset", "token", token, "password", OTHER_PASSWORD))));
        if (app instanceof TestApp tenantApp) {
            String invited = newEmail();
            tenantApp.manage().post("/invitations", "email", invited);
            tokens.put("invitation", mailbox().next(invited).token());
            places.add(new Place(
                    "sign-up",
                    Set.of("invitation"),
                    token -> api.get()
                            .post("/sign-up", "email", invited, "password", PASSWORD, "invitation_token", token)));
        } else {
            places.add(new Place(
                    "management",
                    Set.of("access", "credentials"),
                    token -> Http.to(TestServer.url).bearer(token).get("/v1/apps")));
        }
        places.add(
                new Place("sign-out", Set.of("refresh"), token -> api.get().post("/sign-out", "refresh_token", token)));
        return new Kit(tokens, places);
    }

    @Test
    void aTokenWorksOnlyAsItsOwnTypeInItsOwnApp() {
        Tenant tenant = newTenant();
        List<Kit> kits = new ArrayList<>();
        for (TestApp app : List.of(tenant.createApp(), tenant.createApp())) {
            kits.add(kitOf(app, app.signUp(), app.machineToken().text("access_token")));
        }
        kits.add(kitOf(
                tenant.platform(),
                tenant.owner(),
                tenant.tokenOf(tenant.createCredential(List.of("apps:read"), null))));

        for (Kit target : kits) {
            for (Place place : target.places()) {
                kits.forEach(source -> source.tokens().forEach((type, token) -> {
                    if (source != target || !place.takes().contains(type)) {
                        assertThat(place.offer().apply(token).status())
                                .as("%s at %s", type, place.name())
                                .isEqualTo(place.name().endsWith("page") ? 400 : 401);
                    }
                }));
            }
        }
        // Last, since it spends them: each place does take its own token, so the refusals above were about the tokens.
        kits.forEach(kit -> kit.places()
                .forEach(place -> place.takes().stream()
                        .filter(kit.tokens()::containsKey)
                        .forEach(type -> assertThat(place.offer()
                                        .apply(kit.tokens().get(type))
                                        .status())
                                .as("%s at %s", type, place.name())
                                .isIn(200, 204))));
    }
}
