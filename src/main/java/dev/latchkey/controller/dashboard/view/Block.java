package dev.latchkey.controller.dashboard.view;

/** A part of a card. All its text is plain, and the templates escape it. */
public interface Block {
    /** Picks the template. */
    default String kind() {
        return getClass().getSimpleName();
    }
}
