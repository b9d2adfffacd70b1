package dev.latchkey.controller.view;

import dev.latchkey.model.secret.Password;
import org.jspecify.annotations.Nullable;

/** The optional body of a call that needs a recent sign-in. */
public record Reauthentication(@Nullable Password currentPassword) {}
