package dev.latchkey.support;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

public record Tenant(String server, Mailbox mailbox, Device owner) {
    public static Tenant signUp(String server, Mailbox mailbox) {
        return new Tenant(server, mailbox, new Issuer(Http.to(server + "/apps/platform"), mailbox).signUp());
    }

    public Issuer platform() {
        return owner.app();
    }

    public Http api() {
        return Http.to(server + "/v1").bearer(owner.accessToken());
    }

    public TestApp createApp(Object... settings) {
        Object[] fields = Stream.concat(Stream.of("name", "Acme"), Arrays.stream(settings))
                .toArray();
        return new TestApp(this, api().post("/apps", fields).expect(201));
    }

    public Answer createCredential(List<String> scopes, List<String> appIds) {
        return api().post("/credentials", "name", "CI", "scopes", scopes, "app_ids", appIds)
                .expect(201);
    }

    public String tokenOf(Answer credential) {
        return platform()
                .machineToken(credential.text("client_id"), credential.text("client_secret"))
                .expect(200)
                .text("access_token");
    }

    public Http apiAs(Answer credential) {
        return api().bearer(tokenOf(credential));
    }
}
