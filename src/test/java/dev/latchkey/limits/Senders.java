package dev.latchkey.limits;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Http;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import java.util.List;

/** Who sends a request, and from where. */
final class Senders {
    static final String VISITOR = "Latchkey-Visitor-IP";
    private static final String FORWARDED = "X-Forwarded-For";

    private Senders() {}

    static String addressOf(Http http) {
        return http.headers().get(FORWARDED);
    }

    static String newAddress() {
        return addressOf(Http.to(""));
    }

    static Http beside(Http neighbour, Http http) {
        return http.with(FORWARDED, addressOf(neighbour));
    }

    static Issuer issuer(Http http) {
        return new Issuer(http, TestServer.mailbox);
    }

    static Issuer elsewhere(Issuer app) {
        return issuer(app.http().fromElsewhere());
    }

    /** A new first-party client with the password grant, at the App's usual address. */
    static Http backendOf(TestApp app, Object... fields) {
        Object[] usual = {
            "client_name",
            "Backend",
            "first_party",
            true,
            "grant_types",
            List.of("password", "refresh_token", "client_credentials"),
            "redirect_uris",
            List.of(RelyingParty.CALLBACK)
        };
        Answer client = app.manage()
                .post("/clients", fields.length == 0 ? usual : fields)
                .expect(201);
        return app.http().basic(client.text("client_id"), client.text("client_secret"));
    }

    static Answer passwordGrant(Http backend, String email, String password) {
        return backend.form("/oauth2/token", "grant_type", "password", "username", email, "password", password);
    }
}
