package dev.latchkey.model.organization;

import dev.latchkey.model.app.App;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.session.SignedIn;
import org.jspecify.annotations.Nullable;

/**
 * Who is working on an organization.
 *
 * @param member null for the tenant, whom no role binds
 */
public record Agent(App app, @Nullable UserId member, Caller caller) {
    public static Agent tenant(App app, Caller caller) {
        return new Agent(app, null, caller);
    }

    public static Agent of(SignedIn holder, Caller caller) {
        return new Agent(holder.app(), holder.user().id(), caller);
    }
}
