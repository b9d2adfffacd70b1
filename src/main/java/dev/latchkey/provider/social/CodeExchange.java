package dev.latchkey.provider.social;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.social.ConnectionSettings.PkceUse;
import dev.latchkey.model.social.ConnectionSettings.SecretMethod;
import dev.latchkey.provider.outbound.Outbound;
import dev.latchkey.provider.outbound.OutboundReply;
import dev.latchkey.provider.outbound.OutboundRequest;
import jakarta.inject.Singleton;
import java.util.Base64;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/** Trades a code for tokens at a provider that is not built in. */
@Singleton
class CodeExchange {
    private static final Set<String> CLIENT_ERRORS = Set.of("invalid_client", "unauthorized_client", "invalid_request");

    private final Outbound outbound;

    CodeExchange(Outbound outbound) {
        this.outbound = outbound;
    }

    /** Discovery lists what the server supports, but a client is often registered for one method alone. So each is tried. */
    JsonNode tokens(
            IssuerMetadata provider, SocialProvider.Visit visit, Secret secret, SocialProvider.Return returned) {
        Iterator<SecretMethod> methods = provider.secretMethods().iterator();
        while (true) {
            OutboundRequest request = request(provider, methods.next(), visit, secret, returned);
            OutboundReply reply = Protocol.reply(() -> outbound.send(visit.owner(), request));
            JsonNode body = Protocol.parse(reply.body());
            // Some providers report an error with the status 200.
            if (reply.isSuccess() && body.isObject() && Protocol.errorIn(body).isEmpty()) {
                return body;
            }
            if (!methods.hasNext() || !(reply.status() == 401 || CLIENT_ERRORS.contains(Protocol.errorIn(body)))) {
                throw Protocol.failure("token endpoint", reply);
            }
        }
    }

    private static OutboundRequest request(
            IssuerMetadata provider,
            SecretMethod method,
            SocialProvider.Visit visit,
            Secret secret,
            SocialProvider.Return returned) {
        Map<String, String> form = Protocol.grant(visit, returned, provider.pkce() == PkceUse.ON);
        form.put("grant_type", "authorization_code");
        String clientId = visit.connection().clientId();
        if (method == SecretMethod.CLIENT_SECRET_BASIC) {
            String login = Urls.encode(clientId) + ":" + Urls.encode(secret.value());
            return OutboundRequest.form(provider.token(), form)
                    .with("Authorization", "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)));
        }
        form.putAll(Map.of("client_id", clientId, "client_secret", secret.value()));
        return OutboundRequest.form(provider.token(), form);
    }
}
