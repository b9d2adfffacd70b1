package dev.latchkey.controller.dashboard.view;

/** A picture of the sign-in page, which follows the branding form as it is typed in. */
public record Preview(String name) implements Block {}
