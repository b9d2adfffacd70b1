package dev.latchkey.support;

import java.util.Arrays;
import java.util.stream.Stream;

/** The sign-in API of one App, as its users' devices call it. */
public class Issuer {
    private final Http http;
    private final Mailbox mailbox;

    public Issuer(Http http, Mailbox mailbox) {
        this.http = http;
        this.mailbox = mailbox;
    }

    public String issuer() {
        return http.base();
    }

    public Http http() {
        return http;
    }

    public Http api() {
        return http.under("/v1");
    }

    public Answer startSignUp(String email, String password) {
        return api().post("/sign-up", "email", email, "password", password);
    }

    public Answer verify(Answer step, String code) {
        return api().post("/verify-email", "flow_token", step.text("flow_token"), "code", code);
    }

    public Device signUp() {
        return signUp(ServerTest.newEmail());
    }

    public Device signUp(String email) {
        Answer step = startSignUp(email, ServerTest.PASSWORD).expectStep("needs_email_verification");
        return device(verify(step, mailbox.next(email).code()));
    }

    public Answer trySignIn(String identifier, String password) {
        return api().post("/sign-in", "identifier", identifier, "password", password);
    }

    public Device signIn(String identifier) {
        return device(trySignIn(identifier, ServerTest.PASSWORD));
    }

    public Answer secondFactor(Answer step, String method, Object... fields) {
        return api().post(
                        "/sign-in/second-factor",
                        Stream.concat(
                                        Stream.of("flow_token", step.text("flow_token"), "method", method),
                                        Arrays.stream(fields))
                                .toArray());
    }

    public Answer tryEmailCode(String email) {
        Answer step = api().post("/sign-in/email-code", "email", email).expectStep("needs_email_code");
        return api().post(
                        "/sign-in/email-code/verify",
                        "flow_token",
                        step.text("flow_token"),
                        "code",
                        mailbox.next(email, "sign-in code").code());
    }

    public Answer refresh(String refreshToken) {
        return api().post("/refresh", "refresh_token", refreshToken);
    }

    public Mailbox.Letter forgot(String email) {
        api().post("/password/forgot", "email", email).expect(202);
        return mailbox.next(email);
    }

    public Answer machineToken(String clientId, String secret) {
        return http.basic(clientId, secret).form("/oauth2/token", "grant_type", "client_credentials");
    }

    public Device device(Answer complete) {
        complete.expectStep("complete");
        return new Device(
                this,
                complete.text("user.id"),
                complete.text("user.email"),
                complete.text("access_token"),
                complete.text("refresh_token"));
    }
}
