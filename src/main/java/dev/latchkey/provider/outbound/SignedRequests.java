package dev.latchkey.provider.outbound;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.webhook.WebhookSecrets;
import dev.latchkey.provider.tokens.Hmac;
import java.time.Instant;
import java.util.Base64;

/** Requests that are signed by the Standard Webhooks specification, version 1.0.0. */
public final class SignedRequests {
    private SignedRequests() {}

    public static OutboundRequest post(WebUrl url, TextValue id, String json, WebhookSecrets secrets, Instant now) {
        String timestamp = Long.toString(now.getEpochSecond());
        String signatures = secrets.keysAt(now).stream()
                .map(key -> "v1,"
                        + Base64.getEncoder()
                                .encodeToString(Hmac.sha256(key, id.value() + "." + timestamp + "." + json)))
                .collect(joining(" "));
        return OutboundRequest.post(url, "application/json", json)
                .with("webhook-id", id.value())
                .with("webhook-timestamp", timestamp)
                .with("webhook-signature", signatures);
    }
}
