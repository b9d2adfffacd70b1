package dev.latchkey.controller.pages;

import dev.latchkey.controller.html.Link;
import dev.latchkey.controller.html.Screen;
import dev.latchkey.controller.http.Parameters;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.event.Actor;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.net.Urls;
import dev.latchkey.model.secret.Secret;
import dev.latchkey.model.secret.Token;
import dev.latchkey.model.session.SignedIn;
import dev.latchkey.model.signin.Destination;
import dev.latchkey.model.signin.LinkPage;
import dev.latchkey.model.signin.Trip;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.social.SocialProfile;
import dev.latchkey.model.text.Texts;
import dev.latchkey.service.mail.StrangerMail;
import dev.latchkey.service.signin.InvitationSignUp;
import dev.latchkey.service.signin.SocialSignIn;
import dev.latchkey.service.social.Identities;
import dev.latchkey.service.social.RoundTrips;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** The two ends of a round trip to a social provider. */
@Path("/apps/{app}/social/{provider}")
public class SocialPages {
    static final String INVITATION = "invitation";

    private final Site site;
    private final Browser browser;
    private final Onward onward;
    private final RoundTrips trips;
    private final SocialSignIn signIn;
    private final Identities identities;
    private final InvitationSignUp invited;
    private final StrangerMail strangers;

    SocialPages(
            Site site,
            Browser browser,
            Onward onward,
            RoundTrips trips,
            SocialSignIn signIn,
            Identities identities,
            InvitationSignUp invited,
            StrangerMail strangers) {
        this.strangers = strangers;
        this.site = site;
        this.browser = browser;
        this.onward = onward;
        this.trips = trips;
        this.signIn = signIn;
        this.identities = identities;
        this.invited = invited;
    }

    @GET
    public Response start(@RestPath ProviderName provider) {
        Parameters query = site.query();
        Destination next = Site.next(query);
        return orExplained(next, null, () -> {
            Token invitation = query.optional(INVITATION, Token::new);
            // Someone lured here by a stranger's link would attach their identity to the stranger's address unasked.
            if (invitation != null && !site.isFromOwnPage()) {
                return site.goTo(invitationPage(invitation));
            }
            if (invitation != null) {
                invited.behind(site.app(), invitation);
            }
            return Site.leaveFor(trips.begin(site.app(), provider, null, invitation, browser.caller(next)));
        });
    }

    /** Apple returns by a POST from its own site, which has no Lax cookie. The GET that follows has it. */
    @POST
    @Path("/callback")
    public Response returnByPost(@RestPath ProviderName provider, byte[] body) {
        return site.goTo("/social/" + provider.value() + "/callback?"
                + Parameters.ofForm(site.http(), body).encoded());
    }

    @GET
    @Path("/callback")
    public Response finish(@RestPath ProviderName provider) {
        Parameters query = site.query();
        return orExplained(null, null, () -> {
            RoundTrips.Resumed resumed =
                    trips.resume(site.app(), provider, new Token(query.raw("state")), browser.caller(null));
            RoundTrips.Arrival arrival = new RoundTrips.Arrival(
                    query.optional("code", Secret::new),
                    query.text("error", 200),
                    query.text("iss", Urls.MAX_LENGTH),
                    query.text("user", 4096));
            return orExplained(resumed.trip().next(), resumed.trip().invitation(), () -> {
                SocialProfile person = trips.identify(site.app(), resumed, arrival);
                Response onwards = arrive(resumed.trip(), person);
                strangers.vouchedFor(site.app(), person);
                return onwards;
            });
        });
    }

    private Response arrive(Trip trip, SocialProfile person) {
        Caller caller = browser.caller(trip.next());
        Token invitation = trip.invitation();
        if (invitation != null) {
            return onward.after(invited.withProvider(site.app(), invitation, person, caller), trip.next());
        }
        if (trip.linkTo() == null) {
            return onward.after(signIn.signIn(site.app(), person, caller), trip.next());
        }
        SignedIn holder = browser.signedIn()
                .filter(now -> now.session().id().equals(trip.linkTo()))
                .orElseThrow(() -> Refusal.of(Problem.INVALID_TOKEN));
        identities.finishLink(
                holder, person.identity(), caller.as(Actor.user(holder.user().id())));
        return site.goTo(Site.page(Site.ACCOUNT, null, "notice", "saved"));
    }

    private Response orExplained(@Nullable Destination next, @Nullable Token invitation, Supplier<Response> step) {
        try {
            return step.get();
        } catch (Refusal refusal) {
            Refusal shown = refusal.problem() == Problem.INVALID_TOKEN
                    ? Refusal.of(Problem.INVALID_TOKEN, Texts.of("error.social_state"))
                    : refusal;
            return site.show(Screen.error(shown).link(wayBack(next, invitation)));
        }
    }

    private Link wayBack(@Nullable Destination next, @Nullable Token invitation) {
        if (invitation != null) {
            return Link.of("invitation", site.path(invitationPage(invitation)));
        }
        boolean linking = next != null
                && next.value().equals(Site.ACCOUNT)
                && browser.signedIn().isPresent();
        return linking ? Link.of("account", site.path(Site.ACCOUNT)) : site.backToSignIn(next);
    }

    private static String invitationPage(Token invitation) {
        return Site.page(LinkPage.INVITATION, null, LinkForms.TOKEN, invitation.value());
    }
}
