package dev.latchkey.service.oauth;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.app.App;
import dev.latchkey.model.authorization.DeviceCode;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.oauth.Audience;
import dev.latchkey.model.oauth.Client;
import dev.latchkey.model.oauth.UserCode;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.provider.database.DeviceCodeRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.client.ApiResources;
import dev.latchkey.service.client.ClientDirectory;
import dev.latchkey.service.limit.Counter;
import dev.latchkey.service.limit.Limit;
import dev.latchkey.service.limit.RateLimits;
import dev.latchkey.service.session.BrowserSessions;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** The user's side of RFC 8628. Only someone who is signed in can try a code, so each guess has an owner. */
@Singleton
public class DeviceApproval {
    private final DeviceCodeRepository codes;
    private final ClientDirectory clients;
    private final ApiResources resources;
    private final Consents consents;
    private final RateLimits limits;
    private final Transactions transactions;
    private final Clock clock;
    private final BrowserSessions sessions;

    DeviceApproval(
            DeviceCodeRepository codes,
            ClientDirectory clients,
            ApiResources resources,
            Consents consents,
            RateLimits limits,
            Transactions transactions,
            Clock clock,
            BrowserSessions sessions) {
        this.codes = codes;
        this.clients = clients;
        this.resources = resources;
        this.consents = consents;
        this.limits = limits;
        this.transactions = transactions;
        this.clock = clock;
        this.sessions = sessions;
    }

    public record Waiting(DeviceCode code, Client client, Audience audience) {}

    /** Section 5.1 */
    public Waiting find(SignedIn holder, UserCode userCode, Caller caller) {
        holder.requireInPerson();
        App app = holder.app();
        Optional<DeviceCode> found =
                codes.findUnanswered(app.id(), userCode).filter(code -> code.isLiveAt(clock.instant()));
        limits.guess(
                List.of(
                        Counter.of(Limit.WRONG_USER_CODES, holder.user().id()),
                        Counter.of(
                                Limit.WRONG_USER_CODES_PER_ADDRESS,
                                app.id(),
                                requireNonNull(caller.address())::subscriber)),
                found::isPresent);
        DeviceCode code = found.orElseThrow(DeviceApproval::unknown);
        Audience audience = new Audience(resources.all(app).stream()
                .filter(resource -> code.request().resources().contains(resource.id()))
                .toList());
        return new Waiting(code, clients.get(app.id(), code.clientId()).orElseThrow(DeviceApproval::unknown), audience);
    }

    public void answer(SignedIn holder, UserCode userCode, boolean allow, Caller caller) {
        Waiting waiting = find(holder, userCode, caller);
        transactions.run(() -> {
            sessions.requireStillHeld(holder);
            if (!codes.answer(waiting.code(), allow ? holder.session().id() : null)) {
                throw unknown();
            }
            if (allow && !waiting.client().settings().firstParty()) {
                consents.grant(
                        holder.user(),
                        waiting.client(),
                        waiting.audience().toConsentTo(waiting.code().request().scopes()),
                        caller.as(Actor.user(holder.user().id())));
            }
        });
    }

    private static Refusal unknown() {
        return Refusal.at(Problem.INVALID_CODE, "user_code", "is wrong, was used or has expired");
    }
}
