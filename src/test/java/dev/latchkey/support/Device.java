package dev.latchkey.support;

/** One signed-in device of a user. */
public record Device(Issuer app, String userId, String email, String accessToken, String refreshToken) {
    public Http me() {
        return app.api().under("/me").bearer(accessToken);
    }

    public Device refreshed() {
        return app.device(app.refresh(refreshToken));
    }

    public void expectSignedIn() {
        me().get("").expect(200);
    }

    public void expectSignedOut() {
        me().get("").expectProblem(401, "invalid_token");
        app.refresh(refreshToken).expectProblem(401, "invalid_token");
    }
}
