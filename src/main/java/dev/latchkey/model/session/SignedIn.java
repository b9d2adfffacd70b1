package dev.latchkey.model.session;

import dev.latchkey.model.app.App;
import dev.latchkey.model.user.User;

/** A user and one of their live sessions. */
public record SignedIn(App app, User user, Session session) {}
